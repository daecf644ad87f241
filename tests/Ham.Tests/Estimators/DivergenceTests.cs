using Ham.Estimators.EmpiricalLikelihood;

namespace Ham.Tests;

public class DivergenceTests
{
    private const string Noisy = "{name: full, noise: true}", Levels = "{detrend: none}";

    // From gel() of R's gmm 1.7 with type "EL", "ET" and "HD", no smoothing and reltol 1e-15, on the 40 means of 6 rows of
    // (y - a - b x)(1, x, x²), for the data of CurvedLine: coef(), the roots of diag(vcov()), specTest()'s LR, and pt[1].
    [Theory]
    [InlineData("el", 0.617972545, 0.809491865, 0.0305657456, 0.0313998799, 1.51048984, 0.0240672288)]
    [InlineData("exponential-tilting", 0.618542604, 0.808654669, 0.0305423498, 0.031290151, 1.51530355, 0.0245145621)]
    [InlineData("hellinger", 0.618297163, 0.809059988, 0.0305566587, 0.0313531792, 1.51934199, 0.0242820084)]
    public void It_agrees_with_gel_in_R(string divergence, double a, double b, double errorOfA, double errorOfB, double ratio, double first)
    {
        var study = "{models: [{name: regression, lag: 0, fix: {sigma: 1, idle: 0}}], "
            + $"estimators: [{{name: el, block-size: 6, starts: 4, divergence: {divergence}}}]}}";
        var task = Studies.Plan(study, catalog: Studies.With(new LaggedRegression())).Tasks.OfType<FitTask>().Single();

        var estimate = task.Estimator.Estimator.Estimate(task.Problem with { Sample = CurvedLine() }, Studies.Context);

        Close.Absolute(a, estimate.Values[0], 1e-6);
        Close.Absolute(b, estimate.Values[1], 1e-6);
        Close.Relative(errorOfA, estimate.StandardError(0), 1e-5);
        Close.Relative(errorOfB, estimate.StandardError(1), 1e-5);
        Close.Relative(ratio, estimate.Test!.Statistic, 1e-8);
        Close.Relative(first, estimate.Tables.Single().Rows[0][2].Number!.Value, 1e-5);
    }

    [Theory]
    [InlineData("exponential-tilting")]
    [InlineData("hellinger")]
    public void The_implied_probabilities_set_the_moments_to_zero_and_give_the_statistic(string divergence)
    {
        var fit = Studies.Fit(Noisy, $"{{name: elxm, starts: 8, divergence: {divergence}}}", Levels);
        double[] probabilities = [.. fit.Tables.Single().Rows.Select(row => row[2].Number!.Value)];
        var count = probabilities.Length;
        var means = new SeriesMatrix(8, count);

        Blocks().Evaluate([.. fit.Parameters.Select(p => p.Estimate)], means);

        var expected = divergence == "hellinger"
            ? 4 * (count - Math.Pow(probabilities.Sum(Math.Sqrt), 2))
            : 2 * (count - Math.Exp(-probabilities.Sum(p => p * Math.Log(p))));
        Close.Relative(expected, fit.Test!.Statistic, 1e-6);
        for (var i = 0; i < means.Count; i++)
        {
            Close.Absolute(0, Series.Dot(means[i], probabilities), 1e-7 * Series.StandardDeviation(means[i]));
        }
    }

    [Theory]
    [InlineData("ExponentialTilting")]
    [InlineData("Hellinger")]
    public void The_gradient_equals_its_finite_differences(string divergence) =>
        Gradients.AssertMatchesDifferences(new LikelihoodRatio(Blocks(), 0, Enum.Parse<Divergence>(divergence)), [0.03, 0.3, 0.15, 1.5, 0.01]);

    [Theory]
    [InlineData("ExponentialTilting")]
    [InlineData("Hellinger")]
    public void It_is_feasible_exactly_where_empirical_likelihood_is(string divergence)
    {
        const int Moments = 3, Points = 15, Trials = 300;
        var (random, feasible) = (new SeededRandom(2), 0);
        var (plain, other) = (new DualProblem(Moments, Points), new GeneralisedDual(Enum.Parse<Divergence>(divergence), Moments, Points));
        for (var trial = 0; trial < Trials; trial++)
        {
            for (var cell = 0; cell < Moments * Points; cell++)
            {
                var (i, s) = Math.DivRem(cell, Points);
                plain.Points[i][s] = other.Points[i][s] = 0.7 + random.NextNormal();
            }

            plain.Reset();
            var isFeasible = double.IsFinite(plain.Solve());
            Assert.Equal(isFeasible, double.IsFinite(other.Solve()));
            feasible += isFeasible ? 1 : 0;
        }

        Assert.InRange(feasible, Trials / 5, Trials * 4 / 5);
    }

    private static BlockMeans Blocks() => new(Studies.Task(Noisy, Levels, estimator: "elxm").Problem, MomentSet.All);

    /// <summary>240 rows from Park and Miller's generator, which R repeats exactly. The model multiplies both series by 100.</summary>
    private static Sample CurvedLine()
    {
        long state = 1;
        double Uniform() => (state = 16807 * state % int.MaxValue) / (double)int.MaxValue;
        var (y, x) = (new double[240], new double[240]);
        for (var t = 0; t < y.Length; t++)
        {
            var regressor = (4 * Uniform()) - 2;
            x[t] = regressor / 100;
            y[t] = (0.5 + (0.8 * regressor) + (0.1 * regressor * regressor) + (2 * Uniform()) - 1) / 100;
        }

        return Diagnose.Series(y, x);
    }
}
