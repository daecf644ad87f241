using System.Runtime.CompilerServices;

namespace Ham.Abstractions;

/// <summary>A series that is known in each period, and that the model's error should therefore be uncorrelated with.</summary>
public sealed record Instrument
{
    /// <summary>By panel and series, so that each group does not cost a pass over all.</summary>
    private static readonly ConditionalWeakTable<Sample, ConditionalWeakTable<Delegate, StrongBox<double>>> PanelSds = [];

    /// <summary>An instrument that depends on the data alone. <paramref name="value"/> is given the sample's row.</summary>
    public Instrument(string description, Func<int, double> value) => (Description, Value) = (description, (t, _) => value(t));

    /// <summary>An instrument that also depends on the model's fraction in the row.</summary>
    public Instrument(string description, Func<int, double, double> value) => (Description, Value, UsesFraction) = (description, value, true);

    internal string Description { get; }

    internal Func<int, double, double> Value { get; }

    internal bool UsesFraction { get; private init; }

    internal string? Event { get; private init; }

    internal Func<int, double, double> Distance { get; private init; } = (_, _) => 0;

    /// <summary>The same instrument on a thin set: weighted by the normal density of each row's distance from an event, in bandwidths.</summary>
    public Instrument Near(string thinEvent, Func<int, double> distance) => this with { Event = thinEvent, Distance = (t, _) => distance(t) };

    /// <summary>The same instrument on a thin set whose distance depends on the model's fraction.</summary>
    public Instrument Near(string thinEvent, Func<int, double, double> distance) => this with { Event = thinEvent, Distance = distance, UsesFraction = true };

    /// <summary>A series of the sample over its standard deviation on the calibration rows. A negative row is one before the first.</summary>
    public static Func<int, double> Scaled(Sample sample, Func<Sample, int, double> series)
    {
        var calibration = sample.Calibration;
        var sd = calibration.IsPanel
            ? PanelSds.GetOrCreateValue(calibration).GetValue(series, _ => new(Sd(calibration, series))).Value
            : Sd(calibration, series);
        var past = new SamplePast(sample);
        double Earlier(int t) => past.Reaching(-t) is { } rows && rows.Length + t >= 0 ? series(rows, rows.Length + t) : 0;
        return t => sd > 1e-13 ? (t >= 0 ? series(sample, t) : Earlier(t)) / sd : 0;
    }

    private static double Sd(Sample sample, Func<Sample, int, double> series)
    {
        double[] values = [.. sample.EachGroup.SelectMany(group => Enumerable.Range(0, group.Rows.Length).Select(t => series(group.Rows, t)))];
        var mean = values.Average();
        return Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / (values.Length - 1));
    }

    internal double Weight(int t, double fraction) => Event is null ? 1 : Distance(t, fraction) is var z ? 0.3989422804014327 * Math.Exp(-z * z / 2) : 0;
}
