using System.Collections.Immutable;
using Ham.Numerics;

namespace Ham.Engine;

/// <summary>Turns rows <c>first</c> to <c>last</c> of the data into a sample, under the settings' alignment.</summary>
internal sealed class SampleBuilder(MarketData data, SampleSettings settings)
{
    private readonly IAlignment alignment = settings.Alignment ?? new StatedAlignment();
    private readonly ITimeScale time = data.Time;

    /// <summary>Whether the rows are a system's: the series as they were read, with no price, moving average or trend.</summary>
    public bool IsOfSystem { get; init; } = !data.HasPrice;

    /// <summary>The rows needed before the first.</summary>
    public int Lags => IsOfSystem ? 0 : Math.Max(0, alignment.Lags(settings.MovingAverage));

    /// <summary>How many rows before a sample's first must be free of faults: <see cref="Lags"/>, unless its models read another number.</summary>
    public int? SoundLags { get; init; }

    /// <summary>How many rows of the span do not become rows of the sample.</summary>
    public int Lost => IsOfSystem ? 0 : alignment.LostAtStart + alignment.LostAtEnd;

    /// <summary>The sample, with <paramref name="further"/> more rows that have no say in its trends or its fundamental's constants.</summary>
    public Sample Build(int first, int last, int further = 0) => BuildFrom(first, first, last, further);

    /// <summary>The rows from <paramref name="start"/> on, which may lie before or after <paramref name="first"/>, under the span's frame.</summary>
    public Sample BuildFrom(int start, int first, int last, int further = 0)
    {
        data.RequireSound(start - (SoundLags ?? Lags), last + further);
        var sound = data.FirstSoundRow(first);
        if (IsOfSystem)
        {
            var rows = Rows((_, dates) => Samples.OfSeries(dates, ImmutableDictionary<string, ImmutableArray<double>>.Empty), sound, start, last + further + 1);
            return rows with { SpanLength = last - start + 1 };
        }

        var (firstKept, lastKept) = (first + alignment.LostAtStart, last - alignment.LostAtEnd);
        var request = new AlignmentRequest(new LogSeries(data, first, last), firstKept, lastKept, settings.MovingAverage, settings.Detrend);
        var frame = new SampleFrame(alignment, request);
        var sample = Rows(frame.Rows, sound, start + alignment.LostAtStart, end: request.Last + further + 1);
        return sample with { SpanLength = last - start + 1 };
    }

    /// <param name="frame">Makes the price's columns, given the first row and the dates.</param>
    /// <param name="sound">The earliest row that a lag may read.</param>
    private Sample Rows(Func<int, ImmutableArray<DateOnly>, Sample> frame, int sound, int from, int end)
    {
        ImmutableArray<T> Cut<T>(T[] column) => ImmutableArray.Create(column, from, end - from);
        Sample? Between(int first, int after) => first < after ? Rows(frame, sound, first, after) : null;
        return frame(from, Cut(data.Dates)) with
        {
            Time = time,
            EarlierRows = count => Between(Math.Max(sound, from - count), from),
            LaterRows = count => Between(end, (int)Math.Min((long)end + count, data.LastSoundRow(end - 1) + 1 - Lost)),
            Dividend = data.Dividend is null || IsOfSystem ? [] : Cut(data.Dividend),
            Series = data.Series.ToDictionary(series => series.Key, series => Cut(series.Value)),
            Conventions = settings.Conventions,
        };
    }
}
