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

    public bool TakesAnyData => true;

    public IEnumerable<Warning> Check(Fit fit)
    {
        var isWarned = fit.Estimate.Warnings.Any(warning => warning.Code == WarningCodes.Explosive);
        if (isWarned || !fit.Problem.Model.Parts.Simulator.Exists)
        {
            return [];
        }

        // A panel's paths are shared among its first groups by name, each under its own parameters.
        var groups = fit.Problem.Sample.EachGroup.Index().OrderBy(group => group.Item.Name, StringComparer.Ordinal).Take(Paths).ToList();
        var (count, rows) = (Paths / groups.Count, groups.Max(group => group.Item.Rows.Length));
        int[] ends = [.. groups.SelectMany(group => Diverging(fit, group.Index, count, Math.Max(rows, FewestPeriods)))];
        return ends.Length == 0 ? [] : [Describe(ends.Length, count * groups.Count, ends.Max(), rows, fit.Problem)];
    }

    /// <summary>For each path that diverges, the period by which it has.</summary>
    private static int[] Diverging(Fit fit, int group, int count, int periods)
    {
        var (model, sample) = (fit.Problem.Model, fit.Problem.Sample);
        var (data, random) = (sample.EachGroup[group].Rows, new SeededRandom(Seed));
        random = sample.Groups.Count > 1 ? random.Derive(sample.Groups[group].Name) : random;
        try
        {
            if (!model.Parts.IsMarket)
            {
                var systems = new FittedSystem(model, data, FittedMarket.ParametersOf(fit, group)).Simulate(count, periods, random);
                var diverged = systems.Select(series => Array.Find(series, path => Divergence.IsShownBy(path, FittedSystem.UsualChange)));
                return [.. diverged.OfType<SimulatedPath>().Select(path => Math.Max(1, path.Returns.Length))];
            }

            var spread = Series.StandardDeviation(data.Return.AsSpan());
            var paths = new FittedMarket(fit, CancellationToken.None, group).Simulate(count, periods, random);
            return [.. paths.Where(path => Divergence.IsShownBy(path, spread)).Select(path => Math.Max(1, path.Returns.Length))];
        }
        catch (HamException)
        {
            // A model that cannot be simulated on these data has no path to judge.
            return [];
        }
    }

    private static Warning Describe(int diverged, int paths, int lastPeriod, int rows, EstimationProblem problem) => new(
        WarningCodes.Explosive,
        $"Simulated at this estimate, {diverged} of {paths} paths diverged by period {lastPeriod}; "
        + $"{(problem.Sample.IsPanel ? "the longest of their groups" : "the sample")} has {rows}. "
        + "The estimate may describe one period ahead, but not a market that lasts, "
        + "and tests or intervals that assume a stationary market may not hold. "
        + "Do not simulate or forecast far from it. "
        + $"Bound or fix the parameters that feed {(problem.Model.Parts.IsMarket ? "the price" : "a series")} back on itself, and compare the fits; "
        + "the diagnostic 'dynamics' shows where the model is stable.");
}
