using Microsoft.Extensions.Logging.Abstractions;

namespace Ham.Tests;

/// <summary>The rules of the contract, tried on systems.</summary>
public sealed class SystemCheckTests
{
    public enum Fault
    {
        SharedState,
        IdleParameter,
        CurrentValue,
    }

    [Theory]
    [InlineData(Fault.SharedState, "safe across threads", "the field Ham.Tests.SystemCheckTests+Faulty.calls changes")]
    [InlineData(Fault.IdleParameter, "parameters recovered", "b changes no")]
    [InlineData(Fault.CurrentValue, "no use of future rows", "looks ahead")]
    public void A_fault_breaks_its_rule(Fault fault, string rule, string complaint)
    {
        var result = Check(new Faulty(fault)).First(check => check.Rule == rule);

        Assert.False(result.Passed);
        Assert.Contains(complaint, result.Detail);
    }

    [Fact]
    public void A_system_on_the_bare_parts_that_peeks_at_the_current_row_is_caught()
    {
        var result = Check(new Peeking()).First(check => check.Rule == "no use of future rows");

        Assert.Contains("it looks ahead: the expected x in row 20 changed", result.Detail);
    }

    [Fact]
    public void The_template_breaks_no_rule_and_its_parameters_are_recovered()
    {
        using var scratch = new Scratch();
        var source = File.ReadAllText(Path.Combine(Files.Root, "templates", "system.cs.txt")).Replace("__name__", "mine");
        var plugin = PluginSource.Compile(scratch["Mine.dll"], source);
        var model = Studies.Catalog.With([plugin], NullLoggerFactory.Instance).All<IModel>().Single(known => known.Name == "mine");

        var results = Check(model).ToList();

        Assert.All(results.Where(check => check.Rule != "fractions in [0, 1]"), check => Assert.True(check.Passed, $"{check.Rule}: {check.Detail}"));
    }

    private static IEnumerable<CheckResult> Check(IModel model) =>
        new ModelChecks(model, isFromFile: false, [new MomentsAlone()], Studies.Context).Run();

    /// <summary>The least that an estimator of systems needs.</summary>
    private sealed class MomentsAlone : IEstimator
    {
        public string Name => "moments-alone";

        public bool TakesAnyData => true;

        public Estimate Estimate(EstimationProblem problem, WorkContext context)
        {
            IObjective Criterion() => new CueCriterion(problem.Model.CreateMoments(problem.Sample, MomentSet.All), new(LagKernel.Bartlett, 1));
            return new() { Values = problem.At ?? MultiStart.Minimize(problem with { Starts = 2 }, Criterion, context).Minima[0].Values };
        }
    }

    private sealed class Faulty(Fault fault) : SystemModel
    {
        private int calls;

        public override string Name => "faulty";

        protected override IReadOnlyList<string> Observed => ["x", "y"];

        protected override IReadOnlyList<string> Outside => ["z"];

        protected override IReadOnlyList<Parameter> Parameters => [new("a", 0, 0.9), new("b", 0, 1), new("s", 0.1, 10)];

        protected override int Lags => 1;

        protected override void Next(SystemPeriod now, ReadOnlySpan<double> theta, Span<NormalLaw> laws)
        {
            calls += fault == Fault.SharedState ? 1 : 0;
            var slope = fault == Fault.IdleParameter ? 0.5 : theta[1];
            laws[0] = new((theta[0] * now.Series("x", 1)) + now.Series("z", 0), theta[2]);
            laws[1] = new(slope * now.Series("x", fault == Fault.CurrentValue ? 0 : 1), 1);
        }
    }

    private sealed class Peeking : IPartsModel
    {
        public string Name => "peeking";

        public IReadOnlyList<string> SeriesNames => ["x"];

        public IReadOnlyList<Parameter> GetParameters(OptionValues options) => [new("a", 0, 1)];

        public ModelParts GetParts(OptionValues options) => new() { Observed = ["x"], Fitted = new(sample => new Copy(sample)) };

        private sealed class Copy(Sample sample) : IReturnFunction
        {
            public void Evaluate(ReadOnlySpan<double> theta, Span<double> returns, Span<double> fraction) => returns.Fill(double.NaN);

            public IReadOnlyList<FittedEquation> Equations(ReadOnlySpan<double> theta) => [new("x", sample.Series["x"], sample.Series["x"])];
        }
    }
}
