using MathNet.Numerics.Statistics;

namespace Ham.Estimators.Bayes;

/// <summary>A posterior's tables and figures.</summary>
internal static class PosteriorOutput
{
    /// <summary>The draws of each chain that the results keep, at even steps.</summary>
    private const int MostKept = 1000;

    private const int CurvePoints = 160;

    public static Table Summary(IReadOnlyList<Parameter> parameters, double[][] columns, Convergence[] convergence, Prior prior, double acceptance)
    {
        Cell[] Row(Parameter parameter, int j) =>
            [parameter.Name, columns[j].Mean(), columns[j].StandardDeviation(), columns[j].Median(), convergence[j].RHat, Math.Round(convergence[j].EffectiveSize)];
        var uniform = prior.Uniform.Any() ? $" The prior of {string.Join(", ", prior.Uniform)} is uniform over the bounds, so the evidence depends on those bounds." : "";
        return new("posterior", "The posterior, and how well its chains converged", ["parameter", "mean", "sd", "median", "R-hat", "effective size"], [.. parameters.Select(Row)])
        {
            Notes = [$"Of {columns[0].Length} steps after the warm-up, {100 * acceptance:F0}% were accepted.{uniform}"],
        };
    }

    public static Table Draws(IReadOnlyList<Parameter> parameters, List<double[]>[] chains)
    {
        var step = (chains[0].Count + MostKept - 1) / MostKept;
        IEnumerable<Cell[]> Rows(List<double[]> chain, int number) =>
            chain.Index().Where(draw => draw.Index % step == 0).Select(draw => (Cell[])[number + 1, draw.Index + 1, .. draw.Item.Select(value => (Cell)value)]);
        return new("draws", "Draws from the posterior", ["chain", "step", .. parameters.Select(parameter => parameter.Name)], [.. chains.SelectMany(Rows)])
        {
            Notes = step == 1 ? [] : [$"One step in {step} is kept. The estimates use all."],
        };
    }

    /// <summary>The posterior is a normal kernel estimate with Silverman's bandwidth, reflected at the bounds.</summary>
    public static Figure Figure(Parameter parameter, double[] draws, Func<double, double> logPrior)
    {
        const double Shown = 0.002, Margin = 0.15;
        var (low, high) = (draws.Quantile(Shown), draws.Quantile(1 - Shown));
        (low, high) = (Math.Max(parameter.Lower, low - (Margin * (high - low))), Math.Min(parameter.Upper, high + (Margin * (high - low))));
        double[] x = [.. Enumerable.Range(0, CurvePoints).Select(i => low + ((i + 0.5) / CurvePoints * (high - low)))];
        double[] kept = [.. draws.Where((_, i) => i % (1 + (draws.Length / (4 * MostKept))) == 0)];
        var width = 1.06 * Math.Min(kept.StandardDeviation(), kept.InterquartileRange() / 1.34) * Math.Pow(kept.Length, -0.2);
        double Kernel(double gap) => Math.Exp(-0.5 * gap * gap / (width * width)) / (width * Math.Sqrt(2 * Math.PI));
        var posterior = Array.ConvertAll(x, at => kept.Average(draw => Kernel(at - draw) + Kernel(at + draw - (2 * parameter.Lower)) + Kernel(at + draw - (2 * parameter.Upper))));
        Layer[] layers = [new(LayerKind.Line, "posterior", x, posterior), new(LayerKind.Guide, "prior", x, Array.ConvertAll(x, at => Math.Exp(logPrior(at))))];
        return new($"posterior-{parameter.Name}", $"The posterior of {parameter.Name}, over its prior", layers) { XLabel = parameter.Name, YLabel = "density" };
    }
}
