namespace Ham.Diagnostics.FitQuality;

internal sealed class StylisedFacts : IFitDiagnostic
{
    private const int FewestRows = 50;

    /// <summary>Box and Jenkins's rule: past a quarter of the sample, too few pairs are left for an autocorrelation.</summary>
    private const int RowsPerLag = 4;

    /// <summary>As many paths as a model file runs side by side.</summary>
    private const int PathsPerBatch = 16;

    /// <summary>With more paths lost than this share, those that are left no longer stand for the fitted model.</summary>
    private const double MostLosses = 0.5;

    public string Name => "stylised-facts";

    public string Description => "The data's tails and autocorrelations of r and |r|, inside bands from simulations of the fitted model";

    public IReadOnlyList<OptionSpec> Options { get; } =
    [
        OptionSpec.Count("draws", 199, 9, 10_000, "The number of simulated paths"),
        OptionSpec.Count("lags", 25, 1, 1000, "The longest lag of the autocorrelations, up to a quarter of the rows"),
        OptionSpec.Number("level", 0.95, 0.5, 0.999, "Each band's coverage"),
        OptionSpec.Number("tail", 0.05, 0.001, 0.25, "The share of the largest returns that Hill's index rests on"),
    ];

    public string? Refuse(EstimationProblem problem, OptionValues options)
    {
        if (!problem.Model.Parts.Simulator.Exists)
        {
            return "the model has no simulator";
        }

        var fewest = FewestPaths(options.Number("level"));
        return options.Count("draws") < fewest ? $"a band at that level needs at least {fewest} draws; raise 'draws' or lower 'level'" : null;
    }

    public Findings Run(Fit fit, OptionValues options, WorkContext context)
    {
        var returns = RealReturns(fit.Problem.Sample);
        if (returns.Length < FewestRows)
        {
            return Skip($"Tails and autocorrelations need at least {FewestRows} returns, and there are {returns.Length}.");
        }

        var lags = Math.Min(options.Count("lags"), returns.Length / RowsPerLag);
        var tailCount = ReturnFacts.TailCount(returns.Length, options.Number("tail"));
        var ranks = ReturnFacts.TailRanks(returns.Length);
        ReturnFacts? Measure(double[] series) => ReturnFacts.Measure(series, lags, tailCount, ranks);
        if (Measure(returns) is not { } data)
        {
            return Skip("The data's returns take too few different values to have a tail index and autocorrelations.");
        }

        var draws = Draw(fit, options.Count("draws"), returns.Length, path => FactDraw.Of(path, data.Spread, Measure), context);
        ReturnFacts[] simulated = [.. draws.Select(draw => draw.Facts).OfType<ReturnFacts>()];
        var level = options.Number("level");
        if (draws.Length - simulated.Length > MostLosses * draws.Length)
        {
            return Skip($"{FactDraw.DescribeLosses(draws)} That leaves too few to stand for the fitted model.");
        }

        if (simulated.Length < FewestPaths(level))
        {
            return Skip($"{FactDraw.DescribeLosses(draws)} That leaves too few for a band at this level; raise 'draws'.");
        }

        var comparison = new FactComparison(data, simulated, level);
        var method = $"From {simulated.Length} paths of the sample's length. Returns are taken about their mean. "
            + $"Hill's index rests on the {tailCount} largest |r|, and is lower for heavier tails. The mean autocorrelation is over lags 1 to {lags}.";
        Warning?[] warnings = [simulated.Length < draws.Length ? LostPaths(draws) : null, comparison.ToWarning()];
        return new Findings
        {
            Tables = [comparison.ToTable([method, .. Caveats(fit)])],
            Figures = comparison.ToFigures([.. ranks.Select(rank => (double)rank / returns.Length)]),
            Warnings = [.. warnings.OfType<Warning>()],
        };
    }

    private static Findings Skip(string reason) => new() { NotApplicable = reason };

    /// <summary>The least and the greatest of n paths hold one more with probability (n - 1) / (n + 1).</summary>
    private static int FewestPaths(double level) => (int)Math.Ceiling(Math.Round((1 + level) / (1 - level), 6));

    /// <summary>The file's first row has no return, and holds a zero in its place.</summary>
    private static double[] RealReturns(Sample sample) => [.. sample.Return.Skip(sample.Return[0] == 0 && sample.Before(1) is null ? 1 : 0)];

    private static FactDraw[] Draw(Fit fit, int count, int periods, Func<SimulatedPath, FactDraw> judge, WorkContext context)
    {
        var batches = new FactDraw[(count + PathsPerBatch - 1) / PathsPerBatch][];
        context.For(batches.Length, batch =>
        {
            var size = Math.Min(PathsPerBatch, count - (batch * PathsPerBatch));
            var paths = new FittedMarket(fit, context.Cancellation).Simulate(size, periods, context.Random($"batch {batch}"));
            batches[batch] = Array.ConvertAll(paths, path =>
            {
                context.Cancellation.ThrowIfCancellationRequested();
                return judge(path);
            });
        });
        return [.. batches.SelectMany(batch => batch)];
    }

    private static Warning LostPaths(FactDraw[] draws) =>
        new("failed-draws", $"{FactDraw.DescribeLosses(draws)} The bands describe the other paths alone, and may be too narrow.");

    private static IEnumerable<string> Caveats(Fit fit)
    {
        var model = fit.Problem.Model;
        var settings = model.Model.Options.Where(option => option.Use == OptionUse.Simulation && model.Options.Has(option.Name));
        var kept = fit.Estimate.Warnings
            .Where(warning => warning.Code == OmittedParameters.NotEstimated)
            .SelectMany(warning => warning.Parameters);
        string[] unestimated = [.. kept, .. settings.Select(option => option.Name)];
        if (unestimated.Length > 0)
        {
            yield return $"The paths of {fit.Label} rest on values that the fit does not estimate ({string.Join(", ", unestimated)}). "
                + "Set them to suit the data.";
        }

        if (fit.Problem.Sample.Alignment is { } alignment)
        {
            yield return fit.Problem.Sample.LooksAhead
                ? $"The paths follow the stated alignment, since the {alignment.Name} one looks ahead."
                : $"The paths follow the stated alignment, and the data the {alignment.Name} one.";
        }
    }
}
