using System.Collections.Immutable;
using Ham.Numerics;

namespace Ham.Engine;

/// <summary>Turns rows <c>first</c> to <c>last</c> of the data into a sample, under the settings' alignment.</summary>
internal sealed class SampleBuilder(MarketData data, SampleSettings settings)
{
    private readonly IAlignment alignment = settings.Alignment ?? new StatedAlignment();

    /// <summary>The rows needed before the first.</summary>
    public int Lags => Math.Max(0, alignment.Lags(settings.MovingAverage));

    /// <summary>How many rows before a sample's first must be free of faults: <see cref="Lags"/>, unless its models read another number.</summary>
    public int? SoundLags { get; init; }

    /// <summary>How many rows of the span do not become rows of the sample.</summary>
    public int Lost => alignment.LostAtStart + alignment.LostAtEnd;

    /// <summary>The sample, with <paramref name="further"/> more rows that have no say in its trends or its fundamental's constants.</summary>
    public Sample Build(int first, int last, int further = 0) => BuildFrom(first, first, last, further);

    /// <summary>The rows from <paramref name="start"/> on, which may lie before or after <paramref name="first"/>, under the span's frame.</summary>
    public Sample BuildFrom(int start, int first, int last, int further = 0)
    {
        data.RequireSound(start - (SoundLags ?? Lags), last + further);
        var logs = new LogSeries(data, first, last);
        var (firstKept, lastKept) = (first + alignment.LostAtStart, last - alignment.LostAtEnd);
        var request = new AlignmentRequest(logs, firstKept, lastKept, settings.MovingAverage, settings.Detrend);
        var frame = new SampleFrame(alignment, request);
        var sample = Rows(frame, logs, start + alignment.LostAtStart, end: request.Last + further + 1);
        return sample with { SpanLength = last - start + 1 };
    }

    private Sample Rows(SampleFrame frame, LogSeries logs, int from, int end)
    {
        ImmutableArray<T> Cut<T>(T[] column) => ImmutableArray.Create(column, from, end - from);
        return frame.Rows(from, Cut(data.Dates)) with
        {
            EarlierRows = count => Earlier(frame, logs, from, count),
            Dividend = data.Dividend is null ? [] : Cut(data.Dividend),
            Series = data.Series.ToDictionary(series => series.Key, series => Cut(series.Value)),
            Conventions = settings.Conventions,
        };
    }

    private Sample? Earlier(SampleFrame frame, LogSeries logs, int end, int count)
    {
        var from = Math.Max(logs.FirstSoundRow, end - count);
        return from < end ? Rows(frame, logs, from, end) : null;
    }
}
