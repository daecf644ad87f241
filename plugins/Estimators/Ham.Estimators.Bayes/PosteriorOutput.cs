using MathNet.Numerics.Statistics;

namespace Ham.Estimators.Bayes;

/// <summary>What one parameter's draws say.</summary>
internal sealed record DrawSummary(double Mean, double Sd, double Median, (double Lower, double Upper) Interval, Figure Figure);

/// <summary>A posterior's tables and figures.</summary>
internal static class PosteriorOutput
{
    /// <summary>The draws of each chain that the results keep, at even steps.</summary>
    private const int MostKept = 1000;

    private const int CurvePoints = 160;

    public static Table Summary(Prior prior, DrawSummary[] summaries, Convergence[] convergence, int steps, double acceptance)
    {
        Cell[] Row(DrawSummary summary, int j) =>
            [prior.Marginals[j].Support.Name, summary.Mean, summary.Sd, summary.Median, convergence[j].RHat, Math.Round(convergence[j].EffectiveSize)];
        var uniform = prior.Improper.Any() ? $" The prior of {string.Join(", ", prior.Improper)} is improper, so there is no evidence."
            : prior.Uniform.Any() ? $" The prior of {string.Join(", ", prior.Uniform)} is uniform over the bounds, so the evidence depends on those bounds."
            : "";
        return new("posterior", "The posterior, and how well its chains converged", ["parameter", "mean", "sd", "median", "R-hat", "effective size"], [.. summaries.Select(Row)])
        {
            Notes = [$"Of {steps} steps after the warm-up, {100 * acceptance:F0}% were accepted.{uniform}"],
        };
    }

    /// <param name="draws">By parameter, chain and step.</param>
    public static Table Draws(IReadOnlyList<Parameter> parameters, double[][][] draws)
    {
        var step = (draws[0][0].Length + MostKept - 1) / MostKept;
        IEnumerable<Cell[]> Rows(double[] chain, int number) => Enumerable.Range(0, chain.Length)
            .Where(index => index % step == 0)
            .Select(index => (Cell[])[number + 1, index + 1, .. draws.Select(chains => (Cell)chains[number][index])]);
        return new("draws", "Draws from the posterior", ["chain", "step", .. parameters.Select(parameter => parameter.Name)], [.. draws[0].SelectMany(Rows)])
        {
            Notes = step == 1 ? [] : [$"One step in {step} is kept. The estimates use all."],
        };
    }

    /// <summary>The posterior is a normal kernel estimate with Silverman's bandwidth, reflected at the bounds.</summary>
    public static Figure Figure(Marginal prior, double[] sorted)
    {
        const double Shown = 0.002, Margin = 0.15;
        var parameter = prior.Support;
        var (low, high) = (SortedArrayStatistics.Quantile(sorted, Shown), SortedArrayStatistics.Quantile(sorted, 1 - Shown));
        (low, high) = (Math.Max(parameter.Lower, low - (Margin * (high - low))), Math.Min(parameter.Upper, high + (Margin * (high - low))));
        double[] x = [.. Enumerable.Range(0, CurvePoints).Select(i => low + ((i + 0.5) / CurvePoints * (high - low)))];
        double[] kept = [.. sorted.Where((_, i) => i % (1 + (sorted.Length / (4 * MostKept))) == 0)];
        var width = 1.06 * Math.Min(kept.StandardDeviation(), kept.InterquartileRange() / 1.34) * Math.Pow(kept.Length, -0.2);

        // Under a prior with a pole, most draws can be one number.
        width = Math.Max(width, (high - low) / CurvePoints);
        double Kernel(double gap) => Math.Exp(-0.5 * gap * gap / (width * width)) / (width * Math.Sqrt(2 * Math.PI));
        var posterior = Array.ConvertAll(x, at => kept.Average(draw => Kernel(at - draw) + Kernel(at + draw - (2 * parameter.Lower)) + Kernel(at + draw - (2 * parameter.Upper))));
        Layer[] layers = [new(LayerKind.Line, "posterior", x, posterior), new(LayerKind.Guide, "prior", x, Array.ConvertAll(x, at => Math.Exp(prior.LogDensity(at))))];
        var title = $"The posterior of {parameter.Name}, {(prior.IsImproper ? "under an improper" : "over its")} prior";
        return new($"posterior-{parameter.Name}", title, prior.IsImproper ? layers[..1] : layers) { XLabel = parameter.Name, YLabel = "density" };
    }
}
