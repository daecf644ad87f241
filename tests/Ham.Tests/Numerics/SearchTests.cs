namespace Ham.Tests;

public class SearchTests
{
    [Theory]
    [InlineData(2, 1, 1)]
    [InlineData(0.5, 0.5, 0.25)]
    public void Finds_the_minimum_of_Rosenbrocks_function_inside_or_on_a_bound(double upper, double x, double y)
    {
        var result = new BoundedMinimizer([new("x", -2, upper), new("y", 0.01, 3)]).Minimize(new Rosenbrock(), [-1.2, 1], CancellationToken.None);

        Assert.True(result.Converged);
        Close.Absolute(x, result.Values[0], 1e-4);
        Close.Absolute(y, result.Values[1], 1e-4);
    }

    [Fact]
    public void A_start_without_a_value_is_not_converged()
    {
        var result = new BoundedMinimizer([new("x", -2, 2), new("y", 0.01, 3)]).Minimize(new Rosenbrock(), [0, 2.9], CancellationToken.None);

        Assert.False(result.Converged);
        Assert.Equal(double.PositiveInfinity, result.Criterion);
    }

    [Fact]
    public void Nested_loops_run_every_index_once_and_pass_on_a_failure()
    {
        var (context, hits) = (new WorkContext(1, 3, CancellationToken.None), new int[400]);

        context.For(20, i => context.For(20, j => Interlocked.Increment(ref hits[(20 * i) + j])));

        Assert.All(hits, count => Assert.Equal(1, count));
        Assert.Throws<HamException>(() => context.For(50, i => _ = i == 30 ? throw new HamException("stop") : i));
    }

    /// <summary>With no value where y is above 2.5.</summary>
    private sealed class Rosenbrock : IObjective
    {
        public double Value(ReadOnlySpan<double> p) => p[1] > 2.5 ? double.NaN : (100 * Math.Pow(p[1] - (p[0] * p[0]), 2)) + Math.Pow(1 - p[0], 2);

        public void Gradient(ReadOnlySpan<double> p, Span<double> gradient)
        {
            gradient[1] = 200 * (p[1] - (p[0] * p[0]));
            gradient[0] = (-2 * p[0] * gradient[1]) - (2 * (1 - p[0]));
        }
    }
}
