using Ham.Estimators.SimulatedMoments;

namespace Ham.Tests;

public sealed class SystemStatisticTests
{
    private const string Pair = """
        observed x, Y
        parameter a in [-0.9, 0.9] typical 0
        parameter b in [-2, 2] typical 0
        parameter s in [0.1, 3] typical 1
        change = x - x[t-1]
        shifted = x - a
        x ~ normal(a * x[t-1], s)
        Y ~ normal(b * x[t-1], 1)
        """;

    private static readonly SimulatedMomentsEstimator Smm = new();

    [Fact]
    public void Statistics_with_missing_cells_and_groups_are_their_definitions()
    {
        Dictionary<string, double[]>[] groups = [Columns(70, 1, gaps: true), Columns(50, 2, gaps: true)];
        var panel = Samples.Stack([.. groups.Select((columns, g) => ($"{g}", Systems.Rows(columns)))]);
        var text = Pair + "\nstatistic x = mean(x * Y[t-2])";
        var list = new StatisticList(Problem(text, panel, "Y.sd, Y.acf:1, x.cross:Y:-1, change.mean, x"));
        var frame = Frame.OfData(list);

        double[] Known(string name) => [.. groups.SelectMany(group => group[name]).Where(double.IsFinite)];
        double MeanOfPairs(string later, string earlier, int lag, Func<double, double, double> of) =>
            groups.SelectMany(group => group[later].Skip(lag).Zip(group[earlier], of)).Where(double.IsFinite).Average();
        var (meanX, meanY) = (Known("x").Average(), Known("Y").Average());
        var (varX, varY) = (Known("x").Average(x => (x - meanX) * (x - meanX)), Known("Y").Average(y => (y - meanY) * (y - meanY)));
        double[] expected =
        [
            MathNet.Numerics.Statistics.Statistics.StandardDeviation(Known("Y")),
            MeanOfPairs("Y", "Y", 1, (now, before) => (now - meanY) * (before - meanY)) / varY,
            MeanOfPairs("Y", "x", 1, (y, x) => (y - meanY) * (x - meanX)) / Math.Sqrt(varX * varY),
            MeanOfPairs("x", "x", 1, (now, before) => now - before),
            MeanOfPairs("x", "Y", 2, (x, y) => x * y),
        ];
        Assert.All(list.Chosen.Zip(expected), pair => Close.Absolute(pair.Second, pair.First.Of(frame.Series), 1e-12));
    }

    [Theory]
    [InlineData(1, false, null)]
    [InlineData(1, true, "change.sd, change.acf:1, Y.cross:x:1")]
    [InlineData(4, true, null)]
    [Slow]
    public void A_system_is_recovered(int groups, bool gaps, string? statistics)
    {
        Sample[] members = [.. Enumerable.Range(1, groups).Select(seed => Systems.Rows(Columns(800 / groups, seed, gaps)))];
        var sample = groups == 1 ? members[0] : Samples.Stack([.. members.Select((rows, g) => ($"{g}", rows))]);
        var estimate = Smm.Estimate(Problem(Pair, sample, statistics), Studies.Context);

        Assert.All([0.5, 0.8, 1.2], (truth, j) => Close.Absolute(truth, estimate.Values[j], 3 * Math.Sqrt(estimate.Covariance[j][j])));
        Assert.All(estimate.Covariance, (row, j) => Assert.InRange(Math.Sqrt(row[j]), 0.01, 0.15));
    }

    [Fact]
    public void One_path_at_a_time_gives_the_same_means_as_many()
    {
        var many = Problem(Pair, Systems.Rows(Columns(150, 1, gaps: true)), null) with { At = [0.5, 0.8, 1.2] };
        var single = many with { Model = many.Model.WithParts(parts => parts with { Paths = new ModelParts().Paths }) };
        IReadOnlyList<MatchedStatistic> Matched(EstimationProblem problem) => Smm.Estimate(problem, Studies.Context).Simulation!.Statistics;

        Assert.All(Matched(many).Zip(Matched(single)), pair => Close.Absolute(pair.First.Model, pair.Second.Model, 0.2 * pair.First.ModelSd));
    }

    [Fact]
    [Slow]
    public void A_system_in_C_sharp_is_recovered()
    {
        var problem = Problem(Pair, Systems.Rows(Columns(400, 1, gaps: false)), null) with { Model = new PairInCode().Configured() };
        var estimate = Smm.Estimate(problem, Studies.Context);

        Assert.All([0.5, 0.8, 1.2], (truth, j) => Close.Absolute(truth, estimate.Values[j], 3 * Math.Sqrt(estimate.Covariance[j][j])));
    }

    [Fact]
    public void The_defaults_take_the_lags_that_the_data_have()
    {
        var columns = Columns(120, 1, gaps: false);
        columns["Y"] = [.. columns["Y"].Select((value, t) => t % 3 == 0 ? value : double.NaN)];
        var names = new StatisticList(Problem(Pair + "\nstatistic own = mean(abs(x))", Systems.Rows(columns), null)).Chosen.Select(chosen => chosen.Name);

        Assert.Equal("x.sd x.acf:1 x.acf:2 Y.sd Y.acf:3 Y.acf:6 x.cross:Y:-1 x.cross:Y:0 x.cross:Y:1 own", string.Join(' ', names));
    }

    [Fact]
    public void A_markets_own_statistic_is_measured_alike_in_data_and_model()
    {
        const string Text = "parameter s in [0.001, 0.2]\nr ~ normal(0, s)\nstatistic size = mean(abs(r))";
        var problem = Problem(Text, Texts.Market(200), "size, acf:1") with { At = [0.05] };
        var size = Smm.Estimate(problem, Studies.Context).Simulation!.Statistics[0];

        Close.Relative(problem.Sample.Return.Average(Math.Abs), size.Data, 1e-12);
        Close.Relative(0.05 * Math.Sqrt(2 / Math.PI), size.Model, 0.01);
    }

    [Theory]
    [InlineData("sd", "must name its series, as in x.sd")]
    [InlineData("y.sd", "no series 'y'; it has x, Y, change, shifted")]
    [InlineData("shifted.sd", "depends on the parameter a")]
    [InlineData("x.cross:Y", "a second series and a whole lag")]
    [InlineData("g.sd", "has many elements")]
    public void A_bad_statistic_is_explained(string statistics, string message)
    {
        var problem = Problem(Pair + "\nindex h = 1..3\ng[h] = h * x", Systems.Rows(Columns(120, 1, gaps: false)), statistics);

        Assert.Contains(message, Assert.Throws<HamException>(() => Smm.Refuse(problem)).Message);
    }

    [Theory]
    [InlineData("statistic m = sd(x)", "one mean over the rows")]
    [InlineData("statistic m = mean(shifted)", "depends on the parameter a")]
    [InlineData("h ~ normal(0, 1)\nstatistic m = mean(h)", "the hidden variable h")]
    [InlineData("statistic m = mean(x)\nstatistic m = mean(Y)", "the statistic m")]
    public void A_bad_line_is_explained(string line, string message) => Assert.Contains(message, Texts.Refusal($"{Pair}\n{line}"));

    [Fact]
    public void A_variable_may_be_called_statistic()
    {
        const string Text = "statistic = 0.5 * r[t-1]\nr ~ normal(0.1 +\n statistic, 0.01)";

        Assert.Equal(Texts.Simulate(Text.Replace("statistic", "other"), 20).Price, Texts.Simulate(Text, 20).Price);
    }

    private static Dictionary<string, double[]> Columns(int rows, int seed, bool gaps)
    {
        var (random, x, y) = (new SeededRandom(seed), new double[rows], new double[rows]);
        for (var t = 0; t < rows; t++)
        {
            var before = t == 0 ? random.NextNormal() : x[t - 1];
            (x[t], y[t]) = ((0.5 * before) + (1.2 * random.NextNormal()), (0.8 * before) + random.NextNormal());
        }

        double[] WithGaps(double[] values) => [.. values.Select(value => gaps && random.NextUniform() < 0.1 ? double.NaN : value)];
        return new() { ["x"] = WithGaps(x), ["Y"] = WithGaps(y) };
    }

    private static EstimationProblem Problem(string text, Sample sample, string? statistics)
    {
        var options = new OptionValues(Smm.Options).With("warm-up", 50).With("block-size", 15).With("paths", 16);
        return new()
        {
            Model = Texts.CompileAny(text).Configured(),
            Sample = sample,
            Options = statistics is null ? options : options.With("statistics", statistics),
            Starts = 3,
        };
    }

    private sealed class PairInCode : SystemModel
    {
        public override string Name => "pair";

        protected override IReadOnlyList<string> Observed { get; } = ["x", "Y"];

        protected override IReadOnlyList<Parameter> Parameters { get; } = [new("a", -0.9, 0.9), new("b", -2, 2), new("s", 0.1, 3)];

        protected override int Lags => 1;

        protected override void Next(SystemPeriod now, ReadOnlySpan<double> theta, Span<NormalLaw> laws)
        {
            laws[0] = new(theta[0] * now.Series("x", 1), theta[2]);
            laws[1] = new(theta[1] * now.Series("x", 1), 1);
        }
    }
}
