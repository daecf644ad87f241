namespace Ham.Diagnostics.FitQuality;

internal sealed class ExplosionCheck : IFitCheck
{
    private const int Paths = 8;

    /// <summary>A short sample's paths run on for this long, so that slow growth has time to show.</summary>
    private const int FewestPeriods = 2000;

    /// <summary>The same shocks for every fit, so that the verdict depends on the estimate and the data alone.</summary>
    private const long Seed = 1;

    public string Name => "stability";

    public string Description => $"Warns {WarningCodes.Explosive} when the model diverges in simulation at the estimate";

    public IEnumerable<Warning> Check(Fit fit)
    {
        var isWarned = fit.Estimate.Warnings.Any(warning => warning.Code == WarningCodes.Explosive);
        if (isWarned || !fit.Problem.Model.Parts.Simulator.Exists)
        {
            return [];
        }

        var sample = fit.Problem.Sample;
        var spread = Series.StandardDeviation(sample.Return.AsSpan());
        var (diverged, lastPeriod) = (0, 0);
        foreach (var path in Simulate(fit, Math.Max(sample.Length, FewestPeriods)))
        {
            if (Divergence.IsShownBy(path, spread))
            {
                diverged++;
                lastPeriod = Math.Max(lastPeriod, Math.Max(1, path.Returns.Length));
            }
        }

        return diverged == 0 ? [] : [Describe(diverged, lastPeriod, sample.Length)];
    }

    private static SimulatedPath[] Simulate(Fit fit, int periods)
    {
        try
        {
            return new FittedMarket(fit, CancellationToken.None).Simulate(Paths, periods, new SeededRandom(Seed));
        }
        catch (HamException)
        {
            // A model that cannot be simulated on these data has no path to judge.
            return [];
        }
    }

    private static Warning Describe(int diverged, int lastPeriod, int rows) => new(
        WarningCodes.Explosive,
        $"Simulated at this estimate, {diverged} of {Paths} paths diverged by period {lastPeriod}; the sample has {rows}. "
        + "The estimate may describe one period ahead, but not a market that lasts, "
        + "and tests or intervals that assume a stationary market may not hold. "
        + "Do not simulate or forecast far from it. Bound or fix the parameters that feed the price back on itself, and compare the fits; "
        + "the diagnostic 'dynamics' shows where the model is stable.");
}
