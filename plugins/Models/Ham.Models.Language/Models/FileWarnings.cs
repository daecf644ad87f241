namespace Ham.Models.Language;

/// <summary>Warns where a fit does not take a model file as its author may think.</summary>
internal static class FileWarnings
{
    public const string NoFundamental = "no-fundamental", LawLeftOut = "law-left-out", MissingCells = "missing-cells";

    public static IEnumerable<Warning> Of(Fit fit, Equations equations)
    {
        var configured = fit.Problem.Model;
        var source = equations.Source.Name;
        foreach (var call in equations.IdleCalls)
        {
            yield return new(WarningCodes.NoEffect, $"In {source}, {Messages.IdleCall(call)}");
        }

        if (!fit.Problem.Sample.HasFundamental && equations.Reads.ContainsKey(equations.Data.Fundamental))
        {
            yield return new(NoFundamental, Messages.NoFundamental(source));
        }

        if (CarriedCell(fit.Problem.Sample, equations) is { } carried)
        {
            yield return carried;
        }

        foreach (var (line, parameters) in fit.Estimate.Likelihood is null ? [] : Explanations.DataLaws(equations, equations.File))
        {
            string[] free = [.. parameters.Order().Select(index => equations.File.Parameters[index].Name).Except(configured.Fixed.Keys)];
            if (free.Length > 0)
            {
                var effect = $"So only the equations of the observed data inform {string.Join(" and ", free)}.";
                yield return new(LawLeftOut, $"In {source}, {Messages.LawLeftOut(line)} {effect}") { Parameters = free };
            }
        }
    }

    /// <summary>No equation covers the rows before the sample, so a cell that is missing there cannot be drawn.</summary>
    private static Warning? CarriedCell(Sample sample, Equations equations)
    {
        bool LacksEarlierCell(Variable series) => sample.EachGroup.Any(
            group => group.Rows.Before(equations.Reads.GetValueOrDefault(series))?.Series[series.Name].Any(double.IsNaN) == true);
        var series = equations.Data.Observed.Where(LacksEarlierCell).Select(series => series.Name).ToList();
        return series.Count == 0 ? null : new(MissingCells, SystemMessages.CarriedCell(series));
    }
}
