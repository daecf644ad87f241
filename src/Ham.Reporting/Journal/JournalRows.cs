namespace Ham.Reporting;

/// <summary>A row of numbers, and the errors beneath them if it has any. The two stay on one page.</summary>
internal sealed record JournalRow(Phrase Heading, IReadOnlyList<JournalCell> Values, IReadOnlyList<JournalCell>? Errors = null)
{
    public bool IsParameter { get; init; }

    public IEnumerable<IReadOnlyList<JournalCell>> Lines => Errors is null ? [Values] : [Values, Errors];

    public JournalRow OnOneLine() =>
        Errors is null ? this : this with { Values = [.. Values.Zip(Errors, (value, error) => value.Beside(error))], Errors = null };
}

/// <summary>The rows that some fits use, with a cell for each fit.</summary>
internal static class JournalRows
{
    private const int StatisticDecimals = 3, LikelihoodDecimals = 2;

    /// <summary>A smaller gap between the two log likelihoods does not show in print.</summary>
    private const double SameLikelihood = 0.005;

    public static List<JournalRow> Of(IReadOnlyList<FitResult> fits)
    {
        var measures = Counts(fits).Concat(Tests(fits)).Concat(Likelihood(fits));
        return [.. Parameters([.. fits.Select(GroupEstimates.Listed)]), .. ByGroup(fits), .. measures.Where(row => row.Values.Any(cell => cell != JournalCell.Blank))];
    }

    public static bool HasOtherUnits(FitResult fit) => fit.Likelihood is { } own && Math.Abs(own.Value - own.OfPrice) > SameLikelihood;

    /// <summary>Fits share a row where both the name and the symbol agree.</summary>
    private static IEnumerable<JournalRow> Parameters(IReadOnlyList<FitResult> fits) => fits
        .SelectMany((fit, column) => fit.WithDerivedRows().Parameters.Select(parameter => (Column: column, Parameter: parameter)))
        .OrderBy(item => item.Parameter.IsDerived)
        .GroupBy(item => (item.Parameter.Name, Symbol: ParameterSymbols.Of(item.Parameter)))
        .Select(row => Parameter(row.Key.Symbol, [.. fits.Select((_, column) => row.FirstOrDefault(item => item.Column == column).Parameter)]));

    /// <summary>As an article marks fixed effects.</summary>
    private static IEnumerable<JournalRow> ByGroup(IReadOnlyList<FitResult> fits)
    {
        var gathered = fits.Select(fit => GroupEstimates.Of(fit).ConvertAll(family => family.Name)).ToList();
        return gathered.SelectMany(names => names).Distinct().Select(name => new JournalRow(
            ParameterSymbols.OfName(name) + " by group",
            gathered.ConvertAll(own => own.Contains(name) ? JournalCell.Word("yes") : JournalCell.Blank)));
    }

    private static JournalRow Parameter(Phrase symbol, List<ParameterResult?> parameters)
    {
        static double Scale(ParameterResult own) => own is { Fixed: false, AtBound: false, StdError: > 0 } ? own.StdError : own.Estimate;
        var decimals = JournalCell.Decimals(parameters.OfType<ParameterResult>().Select(Scale));
        JournalCell Estimate(ParameterResult? own)
        {
            var cell = JournalCell.Number(own?.Estimate, decimals);
            return own is { AtBound: true, Fixed: false } ? cell.AtBound() : cell;
        }

        JournalCell Error(ParameterResult? own) =>
            own is { Fixed: true } ? JournalCell.Word("fixed") : JournalCell.Number(own?.StdError, decimals);
        return new(symbol, parameters.ConvertAll(Estimate), parameters.ConvertAll(own => Error(own).InBrackets())) { IsParameter = true };
    }

    private static IEnumerable<JournalRow> Counts(IReadOnlyList<FitResult> fits)
    {
        yield return Row(Phrase.Math("T"), fits, fit => fit.Sample.Observations, decimals: 0);
        yield return Row("Groups", fits, fit => fit.Sample.Groups, decimals: 0);
        yield return new("No estimate", [.. fits.Select(Status)]);
    }

    private static JournalCell Status(FitResult fit) =>
        fit.Status == FitStatus.Ok ? JournalCell.Blank : JournalCell.Word(TerminalReport.StatusName(fit.Status));

    private static IEnumerable<JournalRow> Tests(IReadOnlyList<FitResult> fits)
    {
        foreach (var name in fits.Select(fit => fit.Test?.Name).OfType<string>().Distinct())
        {
            var heading = ParameterSymbols.OfName(name) + " statistic";
            yield return Row(heading, fits, fit => fit.Test?.Name == name ? fit.Test.Statistic : null, StatisticDecimals);
        }

        yield return Row("df", fits, fit => fit.Test?.Df, decimals: 0);
        var pValues = fits.Select(fit => fit.Test is { } test ? JournalCell.PValue(test.PValue) : JournalCell.Blank);
        yield return new(Phrase.Math("p") + "-value", [.. pValues]);
        yield return Row("Acceptance", fits, fit => fit.Simulation?.Acceptance, StatisticDecimals);

        // Sums of squares of rival models are close, so they get one more digit than an estimate would.
        var decimals = 1 + JournalCell.Decimals(fits.Select(fit => fit.SumOfSquares).OfType<double>());
        yield return Row("Sum of squares", fits, fit => fit.SumOfSquares, decimals);
    }

    private static IEnumerable<JournalRow> Likelihood(IReadOnlyList<FitResult> fits)
    {
        JournalRow Measure(string heading, Func<LikelihoodSummary, double?> value, Func<LikelihoodSummary, double?>? error = null)
        {
            var row = Row(heading, fits, fit => fit.Likelihood is { } own ? value(own) : null, LikelihoodDecimals);
            var errors = fits.Select(fit => fit.Likelihood is { } own ? error?.Invoke(own) : null).ToList();
            var decimals = errors.Exists(size => size is > 0 and < SameLikelihood) ? StatisticDecimals : LikelihoodDecimals;
            var cells = errors.ConvertAll(size => JournalCell.Number(size, decimals).InBrackets());
            return errors.Exists(size => size is not null) ? row with { Errors = cells } : row;
        }

        yield return Measure("Log likelihood", own => own.Value, own => own.Error);
        if (fits.Any(HasOtherUnits))
        {
            yield return Measure(fits.All(fit => fit.ObservedSeries is null) ? "Log lik. of price" : "Log lik. of data", own => own.OfPrice);
        }

        yield return Measure("AIC", own => own.Aic);
        yield return Measure("BIC", own => own.Bic);
        yield return Measure("Log evidence", own => own.LogEvidence, own => own.LogEvidenceError);
    }

    private static JournalRow Row(Phrase heading, IReadOnlyList<FitResult> fits, Func<FitResult, double?> value, int decimals) =>
        new(heading, [.. fits.Select(fit => JournalCell.Number(value(fit), decimals))]);
}
