using MathNet.Numerics.Statistics;

namespace Ham.Estimators.Bayes;

/// <summary>What one parameter's draws say.</summary>
internal sealed record DrawSummary(double Mean, double Sd, double Median, (double Lower, double Upper) Interval, Figure? Figure);

/// <summary>A posterior's tables and figures.</summary>
internal static class PosteriorOutput
{
    /// <summary>The draws of each chain that the table of draws lists, at even steps.</summary>
    private const int MostKept = 1000;

    /// <summary>With more parameters, the table of draws lists no family's members. The estimate's draws hold them all.</summary>
    private const int MostListed = 20;

    private const int CurvePoints = 160;

    /// <summary>A family's members share one figure.</summary>
    public static bool IsAlone(Parameter parameter) => parameter.Family == parameter.Name;

    public static Table Summary(Prior prior, DrawSummary[] summaries, Sampled sampled)
    {
        Cell[] Row(Parameter parameter, int j)
        {
            var (own, (rHat, bulk, tail)) = (summaries[j], sampled.Convergence[j]);
            return [parameter.Name, own.Mean, own.Sd, own.Median, rHat, Math.Round(bulk), Math.Round(tail)];
        }

        string[] columns = ["parameter", "mean", "sd", "median", "R-hat", "effective size", "tail size"];
        var uniform = prior.Improper.Any() ? $" The prior of {string.Join(", ", prior.Improper)} is improper, so there is no evidence."
            : prior.Uniform.Any() ? $" The prior of {string.Join(", ", prior.Uniform)} is uniform over the bounds, so the evidence depends on those bounds."
            : "";
        return new("posterior", "The posterior, and how well its chains converged", columns, [.. prior.Parameters.Select(Row)])
        {
            Notes = [sampled.Note + uniform],
        };
    }

    /// <param name="draws">By parameter, chain and step.</param>
    public static Table Draws(IReadOnlyList<Parameter> parameters, double[][][] draws)
    {
        var step = (draws[0][0].Length + MostKept - 1) / MostKept;
        var listed = parameters.Index().Where(parameter => parameters.Count <= MostListed || IsAlone(parameter.Item)).ToList();
        IEnumerable<Cell[]> Rows(double[] chain, int number) => Enumerable.Range(0, chain.Length)
            .Where(index => index % step == 0)
            .Select(index => (Cell[])[number + 1, index + 1, .. listed.Select(parameter => (Cell)draws[parameter.Index][number][index])]);
        return new("draws", "Draws from the posterior", ["chain", "step", .. listed.Select(parameter => parameter.Item.Name)], [.. draws[0].SelectMany(Rows)])
        {
            Notes = step == 1 ? [] : [$"One step in {step} is kept. The estimates use all."],
        };
    }

    /// <summary>For each family, its members' means and intervals, in the order of the means.</summary>
    public static IEnumerable<Figure> Families(IReadOnlyList<Parameter> parameters, DrawSummary[] summaries)
    {
        const int MostNamed = 20;
        foreach (var family in parameters.Zip(summaries).Where(member => !IsAlone(member.First)).GroupBy(member => member.First.Family))
        {
            var members = family.OrderBy(member => member.Second.Mean).ToList();
            var areNamed = members.Count <= MostNamed;
            double[] x = [.. members.Select((_, place) => areNamed ? place : place + 1.0)];
            Layer[] layers =
            [
                new(LayerKind.Ranges, "95% interval", x, members.ConvertAll(member => member.Second.Interval.Lower))
                {
                    Upper = members.ConvertAll(member => member.Second.Interval.Upper),
                },
                new(LayerKind.Points, "posterior mean", x, members.ConvertAll(member => member.Second.Mean)),
            ];
            yield return new($"posterior-{family.Key}", $"The posterior of each {family.Key}, in the order of the means", layers)
            {
                Categories = areNamed ? members.ConvertAll(member => member.First.Group ?? member.First.Name) : null,
                XLabel = !areNamed ? "rank" : members[0].First.Group is null ? "element" : "group",
                YLabel = family.Key,
            };
        }
    }

    /// <summary>The posterior is a normal kernel estimate with Silverman's bandwidth, reflected at the bounds.</summary>
    public static Figure Figure(string name, Marginal prior, double[] sorted)
    {
        const double Shown = 0.002, Margin = 0.15, BinsPerWidth = 4, Reach = 6;
        var parameter = prior.Support;
        var (low, high) = (SortedArrayStatistics.Quantile(sorted, Shown), SortedArrayStatistics.Quantile(sorted, 1 - Shown));
        (low, high) = (Math.Max(parameter.Lower, low - (Margin * (high - low))), Math.Min(parameter.Upper, high + (Margin * (high - low))));
        double[] x = [.. Enumerable.Range(0, CurvePoints).Select(i => low + ((i + 0.5) / CurvePoints * (high - low)))];
        double[] kept = [.. sorted.Where((_, i) => i % (1 + (sorted.Length / (4 * MostKept))) == 0)];
        var width = 1.06 * Math.Min(kept.StandardDeviation(), kept.InterquartileRange() / 1.34) * Math.Pow(kept.Length, -0.2);

        // Under a prior with a pole, most draws can be one number.
        width = Math.Max(width, (high - low) / CurvePoints);
        var bins = kept.GroupBy(draw => Math.Floor(BinsPerWidth * draw / width)).Select(bin => (At: bin.Average(), Count: bin.Count())).ToList();
        double Kernel(double gap) => Math.Abs(gap) > Reach * width ? 0 : Math.Exp(-0.5 * gap * gap / (width * width));
        double Reflected(double at, double draw) =>
            Kernel(at - draw) + Kernel(at + draw - (2 * parameter.Lower)) + Kernel(at + draw - (2 * parameter.Upper));
        var posterior = Array.ConvertAll(x, at => bins.Sum(bin => bin.Count * Reflected(at, bin.At)) / (kept.Length * width * Math.Sqrt(2 * Math.PI)));
        Layer[] layers = [new(LayerKind.Line, "posterior", x, posterior), new(LayerKind.Guide, "prior", x, Array.ConvertAll(x, at => Math.Exp(prior.LogDensity(at))))];
        var title = $"The posterior of {name}, {(prior.IsImproper ? "under an improper" : prior.IsConditional ? "under its" : "over its")} prior";
        return new($"posterior-{name}", title, prior.IsImproper || prior.IsConditional ? layers[..1] : layers) { XLabel = name, YLabel = "density" };
    }
}
