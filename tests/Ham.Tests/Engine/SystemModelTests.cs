using System.Collections.Immutable;
using Normal = MathNet.Numerics.Distributions.Normal;

namespace Ham.Tests;

/// <summary>What a system written in C# gets from its base class.</summary>
public sealed class SystemModelTests
{
    private const int Lanes = 16;
    private static readonly double[] Theta = [0.5, 0.3, 2];
    private static readonly double[] X = [1, -1, 2, 0.5, 3, -2], Y = [0, 2, 1, -1, 0.5, 1], Z = [1, 2, 3, 4, 5, 6];

    private static ModelParts Parts => ModelParts.Of(new Pair());

    [Fact]
    public void The_density_the_errors_and_the_fitted_values_are_those_of_the_laws()
    {
        var sample = Rows(2, 6);
        double MeanX(int t) => (0.5 * X[t - 1]) + (0.3 * Y[t - 2]);
        double MeanY(int t) => (0.3 * X[t - 1]) + Z[t];
        int[] rows = [2, 3, 4, 5];

        var (errors, equations) = (Values(Parts.Errors.Create(sample)), Parts.Fitted.Create(sample).Equations(Theta));

        AssertClose(rows.Select(t => Normal.PDFLn(MeanX(t), 2, X[t]) + Normal.PDFLn(MeanY(t), 1, Y[t])), Values(Parts.LogDensity.Create(sample))[0]);
        AssertClose(rows.Select(t => Y[t] - MeanY(t)), errors[1]);
        AssertClose(rows.Select(MeanX), equations[0].Expected);
        Assert.Equal([true, true, false], Enumerable.Range(0, 3).Select(j => Parts.Errors.Create(sample).DependsOn(0, j)));
    }

    [Fact]
    public void A_missing_cell_adds_no_term_and_is_refused_only_where_a_row_reads_it()
    {
        var unread = Rows(2, 6, y: [.. Y[..4], double.NaN, Y[5]]);
        var read = Rows(2, 6, y: [.. Y[..3], double.NaN, .. Y[4..]]);

        Assert.True(Parts.LogDensity.Serves(unread));
        Assert.Equal(Normal.PDFLn((0.5 * X[3]) + (0.3 * Y[2]), 2, X[4]), Values(Parts.LogDensity.Create(unread))[0][2], 1e-12);
        Assert.Equal(0, Values(Parts.Errors.Create(unread))[1][2]);
        Assert.StartsWith("y is missing in 1970-01-04, and model 'pair' reads it there for 1970-01-06", Parts.LogDensity.WhyNot(read));
    }

    [Theory]
    [InlineData("x", 0, "looks ahead")]
    [InlineData("x", 3, "Raise Lags")]
    [InlineData("w", 1, "Observed or Outside")]
    public void A_read_that_the_model_did_not_declare_is_named(string series, int lag, string message)
    {
        var density = ModelParts.Of(new Pair(series, lag)).LogDensity.Create(Rows(2, 6));

        Assert.Contains(message, Assert.Throws<HamException>(() => Values(density)).Message);
    }

    [Fact]
    public void The_process_follows_the_data_and_goes_on_as_far_as_the_outside_series()
    {
        var sample = Rows(2, 5);
        var process = Parts.Process.Create(sample, Lanes);

        var (state, density) = ProcessWalk.Follow(process, Theta, sample.Length);
        var next = ProcessWalk.Step(process, sample.Length, state, new Impulse(0, 1.5));

        AssertClose(Values(Parts.LogDensity.Create(sample))[0], density);
        AssertClose([(0.5 * X[4]) + (0.3 * Y[3]) + 3, (0.3 * X[4]) + Z[5]], next);
        Assert.Contains("reads z, which the data give for 1 of the 2 periods", process.RefuseRow(sample.Length + 1));
    }

    [Fact]
    public void The_skeleton_settles_where_the_equations_balance()
    {
        var request = new SkeletonRequest { Theta = Theta, Options = new OptionValues([]), Data = Rows(2, 6) };
        var skeleton = Parts.Skeleton.Create(request);
        var (state, after) = (skeleton.Start.ToArray(), new double[skeleton.Start.Count]);
        for (var t = 0; t < 200; t++, (state, after) = (after, state))
        {
            skeleton.Advance(state, after);
        }

        skeleton.Shock(state, 1);

        // x = 0.5 x + 0.3 y and y = 0.3 x + 3
        var x = 0.9 / 0.41;
        AssertClose([x + 1, x, (0.3 * x) + 3, (0.3 * x) + 3], state);
        Assert.Equal(["x", "x[t-1]", "y", "y[t-1]"], skeleton.Names);
    }

    [Fact]
    public void On_its_own_simulation_the_moments_are_near_zero_and_the_gradient_is_that_of_differences()
    {
        const int Periods = 4000;
        var request = new SimulationRequest { Theta = Theta, Options = new OptionValues([]), Periods = Periods, Random = new(3), Data = Rows(2, 6) };
        var path = Parts.Simulator.Create(request).Series;
        var sample = Samples.OfSeries(Dates(0, Periods), path.ToDictionary(series => series.Key, series => series.Value.ToImmutableArray()));
        var model = new ConfiguredModel(new Pair(), request.Options);

        var moments = Values(Parts.Moments.Create(sample));

        Assert.InRange(moments.Length, 6, 12);
        Assert.All(moments, g => Assert.InRange(g.Sum() / Math.Sqrt(g.Sum(value => value * value)), -3.5, 3.5));
        Gradients.AssertMatchesDifferences(new CueCriterion(model.CreateMoments(sample, MomentSet.All), new(LagKernel.Bartlett, 1)), [0.4, 0.2, 1.5]);
        Assert.Contains("reads the series z", Assert.Throws<HamException>(() => Parts.Simulator.Create(request with { Data = null })).Message);
    }

    [Theory]
    [InlineData("lux")]
    [InlineData("he-westerhoff")]
    public void An_equation_as_a_process_has_the_models_likelihood_and_forecast(string name)
    {
        var problem = Studies.Task(name, "{detrend: linear}", estimator: "ml").Problem;
        var (model, sample) = (problem.Model, problem.Sample);
        double[] theta = [.. model.Parameters.Select(parameter => parameter.Typical)];
        var (head, last) = (sample.Head(sample.Length - 1), sample.Length - 1);
        var process = model.Parts.Process.Create(head, Lanes);

        var (state, density) = ProcessWalk.Follow(process, theta, head.Length);
        var next = ProcessWalk.Step(process, last, state, default);

        var fitted = FittedSeries.Of(model, sample, theta);
        var price = Math.Exp(sample.LaggedPrice[last] + fitted.Return[last] + sample.PriceIntercept + (last * sample.PriceDrift));
        AssertClose(Values(Likelihoods.CreateLogDensity(model, head), theta)[0], density.Skip(process.BurnIn));
        AssertClose([fitted.Return[last] + sample.PriceDrift, price, fitted.Fraction![last]], next);
    }

    private static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= 1e-9 * Math.Max(1, Math.Abs(a)));

    private static double[][] Values(IMomentFunction function, double[]? theta = null)
    {
        var values = new SeriesMatrix(function.Moments.Count, function.Length);
        function.Evaluate(theta ?? Theta, values);
        return [.. Enumerable.Range(0, values.Count).Select(i => values[i].ToArray())];
    }

    private static ImmutableArray<DateOnly> Dates(int first, int end) => [.. Enumerable.Range(first, end - first).Select(new DateOnly(1970, 1, 1).AddDays)];

    private static Sample Rows(int first, int end, double[]? y = null)
    {
        var columns = new Dictionary<string, double[]> { ["x"] = X, ["y"] = y ?? Y, ["z"] = Z };
        var series = columns.ToDictionary(column => column.Key, column => column.Value.AsSpan(first..end).ToImmutableArray());
        return Samples.OfSeries(Dates(first, end), series) with
        {
            EarlierRows = rows => Rows(Math.Max(0, first - rows), first, y),
            LaterRows = rows => end == X.Length ? null : Rows(end, Math.Min(X.Length, end + rows), y),
        };
    }

    private sealed class Pair(string series = "x", int lag = 1) : SystemModel
    {
        public override string Name => "pair";

        protected override IReadOnlyList<string> Observed => ["x", "y"];

        protected override IReadOnlyList<string> Outside => ["z"];

        protected override IReadOnlyList<Parameter> Parameters => [new("a", 0, 1), new("b", 0, 1), new("s", 0.1, 10)];

        protected override int Lags => 2;

        protected override void Next(SystemPeriod now, ReadOnlySpan<double> theta, Span<NormalLaw> laws)
        {
            laws[0] = new((theta[0] * now.Series(series, lag)) + (theta[1] * now.Series("y", 2)), theta[2]);
            laws[1] = new((theta[1] * now.Series("x", 1)) + now.Series("z", 0), 1);
        }
    }

    private static class ProcessWalk
    {
        /// <summary>Follows the data, and requires a step with the shocks that it found to give them back.</summary>
        public static (SeriesMatrix State, double[] Density) Follow(IProcess process, double[] theta, int rows)
        {
            var (parameters, state, after) = (Matrix(theta.Length), Matrix(process.StateCount), Matrix(process.StateCount));
            var (shocks, values, again) = (Matrix(process.Laws.Count), Matrix(process.SeriesNames.Count), Matrix(process.SeriesNames.Count));
            var (logDensity, density) = (Matrix(1), new double[rows]);
            theta.Index().ToList().ForEach(entry => parameters[entry.Index].Fill(entry.Item));
            process.SetParameters(parameters);
            process.Start(state, shocks: null!);
            for (var row = 0; row < rows; row++, (state, after) = (after, state))
            {
                process.Follow(row, state, after, shocks, values, logDensity);
                process.Step(row, state, Matrix(process.StateCount), shocks, again);
                AssertClose(LastLane(values), LastLane(again));
                density[row] = logDensity[0][^1];
            }

            return (state, density);
        }

        public static double[] Step(IProcess process, int row, SeriesMatrix state, Impulse impulse)
        {
            var values = Matrix(process.SeriesNames.Count);
            process.Step(row, state, Matrix(process.StateCount), Matrix(process.Laws.Count), values, impulse);
            return LastLane(values);
        }

        private static SeriesMatrix Matrix(int count) => new(count, Lanes);

        private static double[] LastLane(SeriesMatrix matrix) => [.. Enumerable.Range(0, matrix.Count).Select(i => matrix[i][^1])];
    }
}
