namespace Ham.Abstractions;

/// <summary>
/// Each equation's error, and its squared error less the variance, times instruments: a constant, the slopes of the mean or the
/// sd at the typical values, and for the error each observed series' first lag.
/// </summary>
internal sealed class SystemMoments : SystemTerms
{
    private readonly Condition[] conditions;

    /// <summary>The moments at the places that <see cref="Choose"/> gave.</summary>
    public SystemMoments(SystemModel model, SystemRows rows, int[] chosen)
        : base(rows, model.Parameters)
    {
        var candidates = Candidates(model, rows);
        conditions = Array.ConvertAll(chosen, place => candidates[place]);
        Moments = [.. conditions.Select((condition, i) => new Moment($"g{i + 1}", condition.Description))];
    }

    public override IReadOnlyList<Moment> Moments { get; }

    /// <summary>The candidates whose instruments add something on the calibration rows. All groups of a panel then have the same.</summary>
    public static int[] Choose(SystemModel model, Sample calibration)
    {
        var groups = calibration.EachGroup.Select(group => Candidates(model, new SystemRows(model, group.Rows))).ToList();
        IEnumerable<int> Novel(int[] places) =>
            DefaultInstruments.Novel(places.Select(place => groups.SelectMany(group => group[place].Instrument).ToArray())).Select(k => places[k]);

        var byError = groups[0].Index().GroupBy(entry => (entry.Item.Series, entry.Item.IsOfVariance), entry => entry.Index);
        return [.. byError.SelectMany(places => Novel([.. places]))];
    }

    protected override void Write(int moment, Span<double> values)
    {
        var (series, isOfVariance, _, instrument) = conditions[moment];
        for (var t = 0; t < values.Length; t++)
        {
            var (actual, law) = (Rows.Actual(series, t), Rows.Law(series, t));
            var error = actual - law.Mean;
            values[t] = double.IsNaN(actual) ? 0 : instrument[t] * (isOfVariance ? (error * error) - (law.Sd * law.Sd) : error);
        }
    }

    private static List<Condition> Candidates(SystemModel model, SystemRows rows)
    {
        var (candidates, parameters, observed) = (new List<Condition>(), model.Parameters, model.Observed);
        double[] Slope(int series, Func<NormalLaw, double> part, int parameter) => DefaultInstruments.WideSlope(parameters, parameter, theta =>
        {
            rows.Run(theta);
            return rows.Column(series, part);
        });
        double[] Lagged(int series) => [.. Enumerable.Range(-1, rows.Length).Select(t => rows.Actual(series, t)).Select(x => double.IsNaN(x) ? 0 : x)];

        double[] ones = [.. Enumerable.Repeat(1.0, rows.Length)];
        foreach (var (series, name) in observed.Index())
        {
            Condition OfError(string what, double[] values) => new(series, false, $"the error of {name} times {what}", values);
            Condition OfVariance(string what, double[] values) => new(series, true, $"the squared error of {name} less its variance, times {what}", values);

            candidates.Add(OfError("1", ones));
            candidates.AddRange(parameters.Select((p, j) => OfError($"the slope of its mean in {p.Name}", Slope(series, law => law.Mean, j))));
            candidates.AddRange(model.Lags == 0 ? [] : observed.Select((other, k) => OfError($"{other}[t-1]", Lagged(k))));
            candidates.Add(OfVariance("1", ones));
            candidates.AddRange(parameters.Select((p, j) => OfVariance($"the slope of its sd in {p.Name}", Slope(series, law => law.Sd, j))));
        }

        return candidates;
    }

    private sealed record Condition(int Series, bool IsOfVariance, string Description, double[] Instrument);
}
