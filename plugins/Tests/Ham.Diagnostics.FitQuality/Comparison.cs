namespace Ham.Diagnostics.FitQuality;

/// <summary>One real series beside each fit's values for it, on the rows in which all have one.</summary>
/// <param name="Equation">A system's left side; null for the return.</param>
internal sealed record Comparison(string? Equation, double[] Real, IReadOnlyList<(string Name, double[] Values)> Fitted)
{
    public string Subject => Equation is null ? "returns" : $"values of {Equation}";

    /// <summary>Tells apart the left sides that two models name alike and define otherwise, and keeps users' text out of file names.</summary>
    private int Number { get; init; }

    /// <summary>One for the return, if there is a price, and one for each left side of the systems. Those with no row are left out.</summary>
    public static List<Comparison> Of(Sample sample, IReadOnlyList<Fit> fits)
    {
        var markets = fits.Where(fit => fit.Problem.Model.Parts.IsMarket).Select(fit => (fit.Label, fit.Series!));
        List<Comparison> all = sample.HasPrice ? [OnSharedRows(sample, null, sample.Return, [.. markets])] : [];
        var rest = fits.SelectMany(fit => fit.Series!.Equations.Select(equation => (Fit: fit, Equation: equation))).ToList();
        for (var number = 1; rest is [(_, var first), ..]; number++)
        {
            var alike = rest.FindAll(other => IsSameLeftSide(first, other.Equation));
            var fitted = alike.ConvertAll(one => (one.Fit.Label, one.Fit.Series! with { Return = one.Equation.Expected }));
            all.Add(OnSharedRows(sample, first.Name, first.Actual, fitted) with { Number = number });
            rest.RemoveAll(alike.Contains);
        }

        return all.FindAll(comparison => comparison.Real.Length > 0);
    }

    /// <summary>The name of a table or figure of this series.</summary>
    public string Key(string kind) => Equation is null ? kind : $"{kind}-{Number}";

    private static bool IsSameLeftSide(FittedEquation first, FittedEquation second) =>
        first.Name == second.Name && !first.Actual.Zip(second.Actual, (a, b) => Math.Abs(a - b)).Any(gap => gap > 0);

    private static Comparison OnSharedRows(Sample sample, string? equation, IReadOnlyList<double> real, List<(string Label, FittedSeries Series)> fits)
    {
        var rows = Array.FindAll(FittedSeries.SharedRows(sample, fits.ConvertAll(fit => fit.Series)), t => double.IsFinite(real[t]));
        double[] At(IReadOnlyList<double> values) => Array.ConvertAll(rows, t => values[t]);
        return new(equation, At(real), fits.ConvertAll(fit => (fit.Label, At(fit.Series.Return))));
    }
}
