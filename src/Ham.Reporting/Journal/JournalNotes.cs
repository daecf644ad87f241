using Ham.Numerics;

namespace Ham.Reporting;

/// <summary>What a reader needs to read some columns without the report.</summary>
internal static class JournalNotes
{
    private const double LongestReason = 110, LongestName = 30;
    private const int MostSymbolsNamed = 6;

    private static readonly Dictionary<string, string> Warnings = new()
    {
        [WarningCodes.WeakIdentification] = "Weakly identified",
        [WarningCodes.MultipleMinima] = "Other values fit about as well",
        [WarningCodes.AtBound] = "An estimate is at a bound",
        [WarningCodes.FewThinObservations] = "Thin-set moments rest on few observations",
        [WarningCodes.SingularVariance] = "A variance matrix is singular",
        [WarningCodes.NotConverged] = "The estimation did not converge",
        [WarningCodes.LookAhead] = "Returns are explained with later data",
        [WarningCodes.SampleShortened] = "The sample is shorter than the one asked for",
        [WarningCodes.SuspectData] = "Some prices look like faults in the data",
        [WarningCodes.NoEffect] = "A setting had no effect",
        ["narrow-interval"] = "Standard errors understate the uncertainty",
        ["wide-lag-window"] = "A wide lag window makes standard errors and the p-value too small",
        ["uncentred-test"] = "The test is uncentred and may lack power",
        [WarningCodes.Explosive] = "The estimated model explodes when simulated",
        ["few-blocks"] = "The weights rest on few bootstrap blocks",
        ["spike"] = "The likelihood has a spike at the estimate",
        ["filter-degenerate"] = "The particle filter degenerates",
        ["undefined-particles"] = "The model gives no number for some of the filter's particles",
        ["uncertain-evidence"] = "The evidence is imprecise",
        ["given-point"] = "Evaluated at given values, not estimated",
        ["fraction-out-of-range"] = "The fitted fraction leaves the unit interval",
        ["not-estimated"] = "Left at the starting value, not estimated",
        ["law-left-out"] = "The law of an explanatory series is no part of the likelihood",
        ["no-fundamental"] = "The mean log price stands in for the fundamental",
        ["undefined-return"] = "The fitted return does not exist in some periods",
        ["clustered-by-group"] = "Clustered errors leave out a group's own noise",
        ["short-group"] = "A short group's own parameters have errors that are too small",
        ["check-failed"] = "A check could not be made",
    };

    public static Phrase Of(IReadOnlyList<JournalColumn> columns) =>
        Phrase.Join(" ", [.. Method(columns), .. Marks(columns), .. Measures(columns), .. Troubles(columns), .. Failures(columns)]);

    private static IEnumerable<Phrase> Method(IReadOnlyList<JournalColumn> columns)
    {
        var estimators = columns.GroupBy(column => MethodOf(column.Fit)).ToList();
        yield return "Estimated by " + Phrase.Join(", and by ", estimators.Select(group => group.Key + Where(group, columns))) + ".";

        foreach (var system in columns.Where(column => column.Fit.ObservedSeries is not null).GroupBy(column => Explained(column.Fit)))
        {
            yield return "The model" + Where(system, columns) + $" explains {system.Key}.";
        }

        var periods = columns.GroupBy(column => Phrase.Shorten($"{column.Fit.Sample.From} to {column.Fit.Sample.To}", LongestName)).ToList();
        var spans = periods.ConvertAll(group => $"from {group.Key}" + Where(group, columns));
        yield return Phrase.Math("T") + " counts the observations, " + Phrase.Join(", and ", spans) + ".";

        foreach (var note in FittedRows.TrendNotes([.. columns.Select(column => column.Fit)]))
        {
            yield return note;
        }
    }

    private static IEnumerable<Phrase> Marks(IReadOnlyList<JournalColumn> columns)
    {
        var estimated = columns.Where(column => column.Fit.Parameters.Count > 0).ToList();
        var posteriors = estimated.FindAll(column => column.Fit.IsPosterior);
        if (posteriors.Count < estimated.Count)
        {
            yield return "Standard errors are in brackets.";
        }

        var clustered = estimated.FindAll(column => column.Fit.EstimatorOptions[Clusters.ErrorsOption]?.ToString() == Clusters.Cluster);
        if (clustered.Count > 0)
        {
            yield return "Errors" + Where(clustered, estimated) + " are clustered by group.";
        }

        if (estimated.FindAll(column => PrintedInterval.BootstrapNote(column.Fit) is not null) is [_, ..] resampled)
        {
            yield return "Errors" + Where(resampled, estimated) + " are a bootstrap's.";
        }

        if (posteriors.Count > 0)
        {
            yield return "Estimates" + Where(posteriors, estimated) + " are posterior means, with posterior standard deviations in brackets.";
        }

        var parameters = columns.SelectMany(column => column.Fit.Parameters).ToList();
        var derived = columns.ToLookup(column => PrintedInterval.DerivedErrors(column.Fit.WithDerivedRows())).Where(alike => alike.Key is not null).ToList();
        if (derived.Count > 0)
        {
            var ways = derived.Select(alike => alike.Key! + Where(alike, columns));
            yield return "The last rows of estimates are derived from the parameters, " + Phrase.Join(", and ", ways) + ".";
        }

        if (parameters.Exists(parameter => parameter.Fixed))
        {
            yield return "A fixed value was set, not estimated.";
        }

        if (parameters.Exists(parameter => !parameter.Fixed && !double.IsFinite(parameter.StdError)))
        {
            yield return $"An error that does not exist is {Numbers.Missing}.";
        }

        if (parameters.Exists(IsMarked))
        {
            yield return JournalCell.Dagger + "At a bound of the parameter, where the normal approximation fails.";
        }

        if (parameters.Exists(ParameterSymbols.IsRefused))
        {
            yield return "A symbol that held more than mathematics is replaced by the parameter's name.";
        }
    }

    private static IEnumerable<Phrase> Measures(IReadOnlyList<JournalColumn> columns)
    {
        var fits = columns.Select(column => column.Fit).ToList();
        if (fits.Exists(fit => fit.Test is not null))
        {
            var ranksNothing = fits.Count(fit => fit.Test is not null) > 1 && fits.Exists(fit => fit.Moments is not null);
            yield return "The statistic tests a model's specification, with df degrees of freedom"
                + (ranksNothing ? "; on different moments it does not rank models." : ".");
        }

        if (fits.Exists(fit => fit.Simulation is not null))
        {
            yield return FitText.Acceptance;
        }

        if (fits.Exists(fit => fit.IsPosterior))
        {
            yield return "A Bayesian fit's likelihood is at the posterior mean.";
        }

        if (fits.Exists(fit => (fit.Likelihood?.Error ?? fit.Likelihood?.LogEvidenceError) is not null))
        {
            yield return "Brackets beneath a log likelihood or log evidence hold its Monte Carlo error.";
        }

        if (fits.Exists(JournalRows.HasOtherUnits))
        {
            yield return "Each model's likelihood and criteria are in the units of its own variable. "
                + $"Only {(fits.TrueForAll(fit => fit.ObservedSeries is null) ? "the log price's" : "the data's")} likelihood is in common units.";
        }

        if (fits.Select(fit => fit.Likelihood?.Rows).OfType<int>().Distinct().Count() > 1)
        {
            yield return "Likelihoods of different observations do not compare.";
        }
    }

    private static IEnumerable<Phrase> Troubles(IReadOnlyList<JournalColumn> columns)
    {
        var byCode = columns
            .SelectMany(column => column.Fit.Warnings.Select(warning => (Column: column, Warning: warning)))
            .Where(item => item.Warning.Code != WarningCodes.AtBound || !item.Column.Fit.Parameters.Any(IsMarked))
            .Where(item => item.Warning.Code != "not-estimated" || HasRow(item.Column.Fit, item.Warning))
            .GroupBy(item => item.Warning.Code);
        foreach (var code in byCode)
        {
            var places = code.GroupBy(item => item.Column, item => item.Warning)
                .GroupBy(warnings => Concerned(warnings.Key.Fit, warnings), warnings => warnings.Key)
                .Select(same => same.Key + Numbered(same));
            var words = Warnings.GetValueOrDefault(code.Key) ?? $"Warning {Quoted(code.Key)}";
            yield return $"{words}: " + Phrase.Join("; ", places) + ".";
        }
    }

    /// <summary>A parameter that is in no likelihood has no row, and so needs no note.</summary>
    private static bool HasRow(FitResult fit, Warning warning) =>
        warning.Parameters.Count == 0 || fit.Parameters.Any(parameter => warning.Parameters.Contains(parameter.Name));

    private static Phrase Concerned(FitResult fit, IEnumerable<Warning> warnings)
    {
        var names = warnings.SelectMany(warning => warning.Parameters).ToHashSet();
        var symbols = fit.Parameters.Where(parameter => names.Contains(parameter.Name)).Select(ParameterSymbols.Of).ToList();
        return symbols.Count switch
        {
            0 => Phrase.Empty,
            > MostSymbolsNamed => $"{symbols.Count} parameters in ",
            _ => Phrase.List(symbols) + " in ",
        };
    }

    private static IEnumerable<Phrase> Failures(IReadOnlyList<JournalColumn> columns) => columns
        .Where(column => column.Fit.Status != FitStatus.Ok)
        .GroupBy(column => column.Fit.Status == FitStatus.Infeasible ? null : column.Fit.Reason ?? "no reason was given")
        .Select(same => same.Key is { } reason
            ? "The fit failed in " + Numbered(same) + $": {Phrase.Shorten(reason, LongestReason).TrimEnd('.')}."
            : "No parameter value meets the estimator's constraints in " + Numbered(same) + ".");

    private static string Explained(FitResult fit) => Wording.List(fit.ObservedSeries!.Select(Quoted));

    private static string MethodOf(FitResult fit) => fit.Method is { } method ? Phrase.Shorten(method, LongestReason) : Quoted(fit.Estimator);

    private static bool IsMarked(ParameterResult parameter) => parameter is { AtBound: true, Fixed: false };

    /// <summary>Names the columns, unless they are all that there are.</summary>
    private static Phrase Where(IEnumerable<JournalColumn> some, IReadOnlyList<JournalColumn> all) =>
        some.Count() == all.Count ? Phrase.Empty : " in " + Numbered(some);

    private static Phrase Numbered(IEnumerable<JournalColumn> columns) =>
        Phrase.List([.. columns.Select(column => Phrase.Text($"({column.Number})"))]);

    private static string Quoted(string name) => $"‘{Phrase.Shorten(name, LongestName)}’";
}
