namespace Ham.Diagnostics.TimeSeries;

/// <summary>The parameters of a diagnostic's paths: drawn, or held at the estimate.</summary>
internal sealed class Uncertainty(Fit fit, OptionValues options, WorkContext context)
{
    private readonly ParameterSampler? sampler = options.Choice("parameters") == "draw" ? ParameterSampler.Of(fit) : null;
    private readonly Dictionary<int, double[][]> byCount = [];

    public bool Varies => sampler?.Varies == true;

    public string Note => Varies ? $"The parameters are drawn from {sampler!.Source}." : "The parameters are held at their estimates.";

    public IEnumerable<Warning> Warnings => sampler?.Held is [_, ..] held
        ? [new("held-parameters", $"The band leaves out the uncertainty of what has no standard error: {string.Join(", ", held)}.")]
        : [];

    /// <summary>That many draws of all the parameters, the same at each call; or the estimate alone, where they do not vary.</summary>
    public double[][] Draw(int count)
    {
        if (!byCount.TryGetValue(count, out var draws))
        {
            var model = fit.Problem.Model;
            var free = Varies ? sampler!.Draw(count, context.Random("parameters")) : [[.. fit.Estimate.Values]];
            draws = byCount[count] = model.Fixed.Count == 0 ? free : Array.ConvertAll(free, theta => model.Expand(theta));
        }

        return draws;
    }
}
