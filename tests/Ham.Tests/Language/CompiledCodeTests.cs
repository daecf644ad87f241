using Ham.Models.Language;

namespace Ham.Tests;

public sealed class CompiledCodeTests
{
    private static readonly double[] Point = [0.7, 1.1, -0.4];
    private static readonly Sample Rows = Texts.Market(37);

    public static TheoryData<int> Widths => [1, 2, 4, 8];

    [Theory]
    [MemberData(nameof(Widths))]
    [Slow]
    public void Random_models_give_what_the_interpreter_gives(int width)
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var text = new RandomModels((100 * width) + seed, isSmooth: false).Write();
            var model = Texts.Compile(text, width);
            var equations = model.File.AsWritten.Equations;
            var interpreter = new Interpreter(index => Point[index], new DataColumns(Rows, 20).At, Rows.Length, equations.BurnIn);

            var compiled = model.Configured().CreateMoments(Rows, MomentSet.All).Values(Point);

            foreach (var (i, moment) in equations.Moments.Index())
            {
                for (var row = equations.BurnIn; row < Rows.Length; row++)
                {
                    var (expected, actual) = (interpreter.Value(moment.Value, row), compiled[i][row - equations.BurnIn]);
                    Assert.True(Math.Abs(expected - actual) <= 1e-11 * (1 + Math.Abs(expected)), $"g{i + 1} in row {row} is {actual}, not {expected}:\n{text}");
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    [Slow]
    public void The_gradients_of_random_models_match_differences(int width)
    {
        for (var seed = 0; seed < 20; seed++)
        {
            AssertGradient(new RandomModels((1000 * width) + seed, isSmooth: true).Write(), width);
        }
    }

    [Theory]
    [InlineData("abs(a * rate - c)")]
    [InlineData("min(a * rate, b * trend, c) + max(a * rate, c * p)")]
    [InlineData("clamp(a * rate, c, b) * round(rate) * sign(c)")]
    [InlineData("(c * (1 + rate^2))^round(3 * b) * a")]
    [InlineData("max(rate, 0)^a + sqrt(b * max(rate, 0))")]
    public void Gradients_hold_beside_kinks(string expression) => AssertGradient(WithMoment(expression), Kernel.NativeWidth);

    [Theory]
    [InlineData("max(0, a - 0.7) + log(1 + exp(-abs(a - 0.7)))")]
    [InlineData("min(rate * (b - 1.1), 0) + abs(rate * (b - 1.1)) / 2")]
    [InlineData("max(a, 0.7) + min(a, 0.7) + clamp(c, -0.4, 1) - max(c, -0.4, -3)")]
    [InlineData("sign(a - 0.7) * abs(a - 0.7) + rate * abs(b - 1.1) * sign(b - 1.1) + -sign(c + 0.4) * abs(c + 0.4)")]
    public void Kinks_that_cancel_leave_the_true_slope(string expression) => AssertGradient(WithMoment(expression), Kernel.NativeWidth);

    [Theory]
    [InlineData("exp(900 * a + rate) / (exp(900 * a) + exp(900 * a + b) + c^2 * exp(900 * a - rate))")]
    [InlineData("a / (1 + exp(900 * b * rate)) + c / (1 + exp(2000 * a) + exp(b))")]
    [InlineData("log(exp(2000 * a) + b * exp(rate))")]
    public void Gradients_hold_where_an_exponential_would_overflow(string expression) => AssertGradient(WithMoment(expression), Kernel.NativeWidth);

    [Fact]
    public void A_model_too_large_to_compile_is_interpreted_to_the_same_values()
    {
        var terms = string.Join(" + ", Enumerable.Range(1, 400).Select(k => $"exp(a * rate / {k})"));

        var values = Texts.Compile(WithMoment(terms)).Configured().CreateMoments(Rows, MomentSet.All).Values(Point);

        Close.Relative(Enumerable.Range(1, 400).Sum(k => Math.Exp(Point[0] * Rows.Series["rate"][5] / k)), values[0][5], 1e-13);
        AssertGradient(WithMoment(terms), Kernel.NativeWidth);
    }

    [Theory]
    [InlineData("exp(x)")]
    [InlineData("log(x)")]
    [InlineData("tanh(x)")]
    [InlineData("sinh(x)")]
    [InlineData("logistic(x)")]
    [InlineData("normal_pdf(x)")]
    [InlineData("normal_cdf(x)")]
    [InlineData("sign(x)")]
    [InlineData("x^(2 * b)")]
    [InlineData("x^(b + 0.1)")]
    [InlineData("x^(-3 * b)")]
    [InlineData("x^(b - 1)")]
    public void Functions_keep_their_digits_from_the_smallest_argument_to_the_largest(string call)
    {
        double[] sizes = [0, 1e-310, 1e-100, 1e-9, 1e-3, 0.3999, 0.4001, 0.7, 1, 1.4142, 1.4143, 5, 30, 600, 1e5, double.NaN];
        double[] arguments = [.. sizes, .. sizes.Select(size => -size)];
        var sample = Texts.Market(arguments.Length) with { Series = new Dictionary<string, System.Collections.Immutable.ImmutableArray<double>> { ["rate"] = [.. arguments] } };
        var model = Texts.Compile(WithMoment(call) + "\nx = a * rate");
        var interpreter = new Interpreter(_ => 1, new DataColumns(sample, 0).At, sample.Length, 0);

        var compiled = model.Configured().CreateMoments(sample, MomentSet.All).Values(1, 1, 1)[0];

        for (var row = 0; row < arguments.Length; row++)
        {
            var expected = interpreter.Value(model.File.AsWritten.Equations.Moments[0].Value, row);
            Assert.True(expected.Equals(compiled[row]) || Math.Abs(expected - compiled[row]) <= (2e-13 * Math.Abs(expected)) + 1e-298, $"{call} at {arguments[row]} is {compiled[row]}, not {expected}.");
        }
    }

    [Fact]
    public void An_evaluation_and_its_gradient_allocate_nothing()
    {
        var moments = Texts.Compile(Texts.Example("shi-zheng")).Configured().CreateMoments(Rows, MomentSet.All);
        var (values, theta, gradient) = (new SeriesMatrix(8, moments.Length), new[] { 0.03, 0.3, 0.15, 1.5 }, new double[4]);
        long Allocated()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            moments.Evaluate(theta, values);
            moments.Gradient(theta, values, gradient);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();

        Assert.Equal(0, Allocated());
    }

    private static string WithMoment(string expression) =>
        $"parameter a in [0.1, 2]\nparameter b in [0.1, 2]\nparameter c in [-1, 1]\nseries rate\nr = a * b * c\nmoment {expression}";

    private static void AssertGradient(string text, int width)
    {
        var moments = Texts.Compile(text, width).Configured().CreateMoments(Rows, MomentSet.All);
        var (weights, random, gradient) = (new SeriesMatrix(moments.Moments.Count, moments.Length), new SeededRandom(7), new double[Point.Length]);
        for (var i = 0; i < weights.Count; i++)
        {
            Enumerable.Range(0, weights.Length).Select(_ => random.NextNormal()).ToArray().CopyTo(weights[i]);
        }

        double Weighted(int moved, double step) => moments.Values([.. Point.Select((value, j) => j == moved ? value + step : value)])
            .Select((series, i) => Series.Dot(series, weights[i])).Sum();

        // A second gradient must not see what the first left behind.
        var values = new SeriesMatrix(weights.Count, weights.Length);
        for (var round = 0; round < 2; round++)
        {
            moments.Evaluate(Point, values);
            moments.Gradient(Point, weights, gradient);
        }

        for (var j = 0; j < Point.Length; j++)
        {
            const double Step = 1e-6;
            var expected = (Weighted(j, Step) - Weighted(j, -Step)) / (2 * Step);
            Assert.True(Math.Abs(expected - gradient[j]) <= 1e-6 * (1 + Math.Abs(expected)), $"Derivative {j} is {gradient[j]}, not {expected}:\n{text}");
        }
    }
}
