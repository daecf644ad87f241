namespace Ham.Diagnostics.Ranking;

/// <summary>A contestant's losses on the shared rows; null where it has none of that kind.</summary>
internal sealed record Entry(string Label, Contestant Contestant, double[]? LogLoss, double[]? SquaredError)
{
    public Fit Fit => Contestant.Fit;

    public int Parameters => LogLoss is null ? Fit.Problem.Model.Parameters.Count : Likelihoods.ParameterCount(ModelLikelihood.Of(Fit).Model);
}

/// <summary>The contestants on the rows that all of them share, the best first.</summary>
internal sealed class Contest
{
    /// <summary>Each group's rows among the log losses, and among the squared errors.</summary>
    private readonly int[] densityGroups, errorGroups;

    public Contest(Field field, bool outOfSample)
    {
        var contestants = field.Contestants;
        var scored = contestants.Where(contestant => contestant.Scores.Count > 0).ToList();
        var rows = SampleRows.Sorted(scored.Take(1).SelectMany(first => first.Scores.Keys).Where(row => scored.All(other => other.Scores.ContainsKey(row))));
        var forecasters = scored.Where(contestant => rows.Any(row => double.IsFinite(contestant.Scores[row].SquaredError))).ToList();
        var forecastRows = Array.FindAll(rows, row => forecasters.All(contestant => double.IsFinite(contestant.Scores[row].SquaredError)));
        Entry Enter(Contestant contestant)
        {
            var fit = contestant.Fit;
            var isOnlyFit = contestants.Count(other => other.Fit.ModelLabel == fit.ModelLabel) == 1;
            var logLoss = scored.Contains(contestant) ? Array.ConvertAll(rows, row => -contestant.Scores[row].LogDensity) : [];
            var squares = forecasters.Contains(contestant) ? Array.ConvertAll(forecastRows, row => contestant.Scores[row].SquaredError) : [];
            return new(isOnlyFit ? fit.ModelLabel : fit.Label, contestant, IfUsable(logLoss), IfUsable(squares));
        }

        (Rows, OutOfSample) = (rows.Length, outOfSample);
        (densityGroups, errorGroups) = (SampleRows.GroupLengths(rows), SampleRows.GroupLengths(forecastRows));
        Entries = [.. contestants.Select(Enter).OrderBy(Penalised).ThenBy(entry => entry.SquaredError?.Sum() ?? double.PositiveInfinity)];
        Warnings = [.. RankingWarnings.Of(this), .. field.Warnings];
    }

    public int Rows { get; }

    public bool OutOfSample { get; }

    public bool IsOfPrice => Entries[0].Contestant.Observed.Count == 0;

    public IReadOnlyList<Entry> Entries { get; }

    public IReadOnlyList<Warning> Warnings { get; }

    public ModelRanking Rank(WorkContext context)
    {
        var byDensity = SetPValues(entry => entry.LogLoss, densityGroups, context);
        var byError = SetPValues(entry => entry.SquaredError, errorGroups, context);
        var pairs = Entries.SelectMany((first, index) => Entries.Skip(index + 1).Select(second => (First: first, Second: second))).ToList();
        var tests = new RankedPair[pairs.Count];
        var done = 0;
        context.For(pairs.Count, index =>
        {
            tests[index] = Test(pairs[index].First, pairs[index].Second, context);
            context.Report((double)Interlocked.Increment(ref done) / pairs.Count);
        });
        return new ModelRanking
        {
            OutOfSample = OutOfSample,
            Rows = Rows,
            Models = [.. Entries.Select((entry, index) => Describe(entry, byDensity[index], byError[index]))],
            Pairs = [.. tests.Where(test => !double.IsNaN(test.Vuong) || !double.IsNaN(test.DieboldMariano))],
        };
    }

    private static double[]? IfUsable(double[] losses) => losses.Length > 1 && losses.All(double.IsFinite) ? losses : null;

    private RankedPair Test(Entry first, Entry second, WorkContext context)
    {
        static double Statistic(double[]? own, double[]? other, int[] groups) =>
            own is null || other is null ? double.NaN : LossDifference.Statistic(own, other, groups);
        var nested = Nesting.Holds(first.Fit, second.Fit, context);
        var vuong = Statistic(first.LogLoss, second.LogLoss, densityGroups);
        var dieboldMariano = Statistic(first.SquaredError, second.SquaredError, errorGroups);
        return new RankedPair
        {
            First = first.Label,
            Second = second.Label,
            Vuong = vuong,
            PValue = nested ? double.NaN : LossDifference.PValue(vuong),
            DieboldMariano = dieboldMariano,
            DieboldMarianoP = nested ? double.NaN : LossDifference.PValue(dieboldMariano),
            Nested = nested,
        };
    }

    /// <summary>Half the AIC in sample. Out of sample, needless parameters have already paid.</summary>
    private double Penalised(Entry entry) => entry.LogLoss is null ? double.PositiveInfinity : entry.LogLoss.Sum() + (OutOfSample ? 0 : entry.Parameters);

    private double[] SetPValues(Func<Entry, double[]?> losses, int[] groups, WorkContext context)
    {
        var found = new Queue<double>(ConfidenceSet.PValues([.. Entries.Select(losses).OfType<double[]>()], context, groups));
        return [.. Entries.Select(entry => losses(entry) is null ? double.NaN : found.Dequeue())];
    }

    private RankedModel Describe(Entry entry, double byDensity, double byError)
    {
        var logLikelihood = -entry.LogLoss?.Sum() ?? double.NaN;
        var own = OutOfSample ? null : entry.Fit.Estimate.Likelihood;
        var jacobian = own?.OfPrice - own?.Value;
        return new RankedModel
        {
            Label = entry.Label,
            LogLikelihood = logLikelihood,
            Aic = OutOfSample ? double.NaN : (2 * entry.Parameters) - (2 * logLikelihood),
            Bic = OutOfSample ? double.NaN : (entry.Parameters * Math.Log(Rows)) - (2 * logLikelihood),
            LogEvidence = own?.LogEvidence + jacobian ?? double.NaN,
            Rmse = Math.Sqrt(entry.SquaredError?.Average() ?? double.NaN),
            ConfidenceSetP = byDensity,
            SquaredErrorSetP = byError,
            Warnings = [.. Warnings.Where(warning => warning.Parameters.Contains(entry.Label)).Select(warning => warning.Code)],
        };
    }
}
