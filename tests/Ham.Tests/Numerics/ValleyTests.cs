namespace Ham.Tests;

public class ValleyTests
{
    [Fact]
    public void Every_seed_finds_the_deepest_ripple_of_a_narrow_valley()
    {
        var problem = Studies.Task("he-westerhoff").Problem with { Starts = 24 };

        for (var seed = 1; seed <= 20; seed++)
        {
            var context = new WorkContext(seed, 1, CancellationToken.None);
            var search = MultiStart.Minimize(problem, () => new RippledValley(problem.Model.Parameters), context);

            Close.Absolute(0, search.Minima[0].Criterion, 1e-6);
            Assert.True(search.Converged);
            Assert.Equal(problem.Starts, search.Starts);
            Assert.InRange(search.Minima[0].Starts, 1, problem.Starts);
            Assert.InRange(search.Minima.Sum(minimum => minimum.Starts), 1, problem.Starts);
        }
    }

    [Fact]
    [Slow]
    public void Every_seed_finds_the_lowest_likelihood_ratio_of_1961_to_1990()
    {
        var task = Studies.Task("full", "{from: 1961-01, to: 1990-12, conventions: published}", Files.Shiller, "el");

        for (var seed = 1; seed <= 20; seed++)
        {
            var context = new WorkContext(seed, 2, CancellationToken.None).Part(task.Identity);

            Close.Absolute(0.0542, task.Estimator.Estimator.Estimate(task.Problem, context).Test!.Statistic, 5e-5);
        }
    }

    /// <summary>A valley along the diagonal of the bounds, with a ripple every 0.1 of the search's coordinates. Its least value is 0.</summary>
    private sealed class RippledValley(IReadOnlyList<Parameter> parameters) : IObjective
    {
        private const double Walls = 50, Tilt = 0.01, Ripple = 0.05, Frequency = 2 * Math.PI / 0.1;
        private readonly SearchSpace space = new(parameters);

        public double Value(ReadOnlySpan<double> theta)
        {
            var along = Offset(theta, 0);
            var value = (Tilt * along * along) + (Ripple * (1 - Math.Cos(Frequency * along)));
            for (var j = 1; j < theta.Length; j++)
            {
                value += Walls * Math.Pow(Offset(theta, j) - along, 2);
            }

            return value;
        }

        public void Gradient(ReadOnlySpan<double> theta, Span<double> gradient)
        {
            var along = Offset(theta, 0);
            var slopeAlong = (2 * Tilt * along) + (Ripple * Frequency * Math.Sin(Frequency * along));
            for (var j = 1; j < theta.Length; j++)
            {
                var slopeAcross = 2 * Walls * (Offset(theta, j) - along);
                gradient[j] = slopeAcross / space.Slope(j, theta[j]);
                slopeAlong -= slopeAcross;
            }

            gradient[0] = slopeAlong / space.Slope(0, theta[0]);
        }

        private double Offset(ReadOnlySpan<double> theta, int j) => space.ToCoordinate(j, theta[j]) - (space.Extent[j] / 2);
    }
}
