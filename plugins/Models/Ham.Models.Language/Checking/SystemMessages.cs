namespace Ham.Models.Language;

/// <summary>What the checker says of observed series, loops and correlations.</summary>
internal static class SystemMessages
{
    public static string TooManyObserved => $"this passes the limit of {Limits.Observed} observed series.";

    public static string NoEquation(string series) =>
        $"the observed series {series} has no equation. Add one, such as: {series} ~ normal(MEAN, SD). If it is given from outside, write: series {series}";

    public static string SecondEquation(string series, int line) =>
        $"line {line} already explains the observed series {series}, and each has one equation. Keep one of the two.";

    public static string NotObserved(string name) =>
        $"{name} has both a definition and a law, so it must be made from the current value of an observed series, and it reads none. "
        + $"List its series under 'observed'; or drop its definition, to make {name} a hidden variable.";

    public static string LoopOutsideCentre(IEnumerable<string> names, Site site) =>
        $"{Together(names)} within one period, and such a loop can be solved only where it passes through the centre of a normal or student_t law. "
        + $"Here it passes through {(site.Law is null ? "an equation with no law" : site.CentrePlace is null ? $"a {site.Law.Name} law" : "the law's spread")}. "
        + $"If a lag is missing, add it, as in {names.First()}[t-1].";

    public static string Singular(IEnumerable<string> names) =>
        $"the system is singular: {Together(names)} in such a way that no parameters settle {(names.Count() == 1 ? "its value" : "their values")}. "
        + $"Look for a missing lag, as in {names.First()}[t-1], or an equation that repeats another.";

    public static string LoopTooLarge(IEnumerable<string> names) =>
        $"{Together(names)}, in a loop that passes the limit of {Limits.LoopEquations} equations or {Limits.Operations:N0} operations. Break it with a lag.";

    public static string NotNormal(string name, IEnumerable<string> normal) =>
        $"a correlation is between the errors of two normal laws, and {name} has none. "
        + (normal.Any() ? $"Name the left side of one: {string.Join(", ", normal)}." : $"Give it one, as in: {name} ~ normal(MEAN, SD)");

    public static string SelfCorrelation(string name) => $"{name} is named twice, and its correlation with itself is 1. Name another law.";

    public static string CorrelationOutOfRange(double value) => $"a correlation lies strictly between -1 and 1, and this is {value:G6}.";

    public static string LookAheadInCorrelation(IEnumerable<string> names) =>
        $"a correlation must be known beforehand, and this one reads the current data, through {Messages.Chain(names)}. Lag one of these.";

    public static string NoSuchEquation(string name, IEnumerable<string> lefts) =>
        $"'for' names the left side of an equation, and {name} is none. They are: {string.Join(", ", lefts)}.";

    public static string LookAheadInInstrument(string series, string equation) =>
        $"an instrument must not move with the error that it multiplies, and the current {series} moves with that of {equation}. "
        + $"Lag it, as in {series}[t-1], or name another equation with 'for'.";

    public static string LookAheadInInitial(string name) =>
        $"the initial value of {name} looks ahead: it is worked out at the first row, which the model has yet to explain. Use a lag, as in x[t-1].";

    public static string Loop(IReadOnlyList<Site> sites) =>
        $"{Together(sites.Select(site => $"{site.Name} (line {site.Place.Line})"))} within a period, so the system is simultaneous";

    public static string Simultaneous(IReadOnlyList<Site> sites) =>
        $"{Loop(sites)}, and least squares is inconsistent there; use ml, or gmm with instruments";

    public static string LatentCells(IEnumerable<string> series) =>
        $"another equation or a later row reads the missing cells of {Messages.List(series)}, so they are hidden and take a filter; use ml or bayes";

    public static string CarriedCell(IEnumerable<string> series) =>
        $"A cell of {Messages.List(series)} is missing in the rows before the sample that the first lags reach, "
        + "so the nearest known value stands in for it. Start the sample where those rows are whole to avoid that.";

    public static string AggregateOfMissing(string series) =>
        $"this mean over the rows is of a state that reads {series}, which has missing cells. Take the mean of something made from the data alone.";

    private static string Together(IEnumerable<string> names) =>
        names.Count() == 1 ? $"{names.First()} depends on itself" : $"{Messages.List(names)} depend on each other";
}
