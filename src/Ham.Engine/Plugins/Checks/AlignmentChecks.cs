namespace Ham.Engine;

/// <summary>Tries an alignment on a made-up market, and holds it to what it says of its lags and of looking ahead.</summary>
internal sealed class AlignmentChecks(IAlignment alignment)
{
    private const int SpanRows = 200;

    /// <summary>Rows on each side of the span and its lags, so that reading too far finds something to read.</summary>
    private const int SpareRows = 50;

    private readonly SampleSettings settings = new(Conventions.Stated) { Alignment = alignment };

    private int Lags => Math.Max(0, alignment.Lags(settings.MovingAverage));

    private int First => SpareRows + Lags;

    private int Last => First + alignment.LostAtStart + SpanRows + alignment.LostAtEnd - 1;

    private MarketData Market => field ??= MadeUpMarket.Create(seed: 1, Last + 1 + SpareRows);

    public IEnumerable<CheckResult> Run()
    {
        var admitted = alignment.LookAhead is null ? null : "it says that it looks ahead";
        yield return CheckResult.Of("well-formed columns", Malformed);
        yield return CheckResult.Of("safe across threads", () => SharedState.Find(alignment, turn => Numbers(Build(Market, Last - turn))));
        yield return CheckResult.Of("keeps to its span and its lags", ReadsOutside);
        yield return CheckResult.Of("no use of future rows", ReadsAhead, admitted);
    }

    /// <summary>Building throws for a malformed column, and so leaves nothing to complain of.</summary>
    private string? Malformed()
    {
        Build(Market, Last).Before(SpareRows);
        Build(Market with { Fundamental = null }, Last);
        return null;
    }

    private string? ReadsOutside()
    {
        var changed = Changed(row => row < First - Lags || row > Last);
        return Numbers(Build(Market, Last)).SequenceEqual(Numbers(Build(changed, Last)))
            ? null
            : "the sample changed when only rows outside its span and its lags did; raise Lags or LostAtEnd";
    }

    /// <summary>Trends rightly rest on all rows, so they are left in.</summary>
    private string? ReadsAhead()
    {
        const int Known = SpanRows / 2;
        var changed = Changed(row => row >= First + alignment.LostAtStart + Known);
        double[] KnownRows(MarketData market) => Numbers(Build(market, Last, detrend: false).Head(Known));
        return KnownRows(Market).SequenceEqual(KnownRows(changed))
            ? null
            : "it looks ahead: a row changed when only later rows of the data did. Use past rows, or say why not in LookAhead";
    }

    private MarketData Changed(Func<int, bool> isChanged)
    {
        double[] Doubled(double[] column) => [.. column.Select((value, row) => isChanged(row) ? 2 * value : value)];
        return Market with { Price = Doubled(Market.Price), Fundamental = Doubled(Market.Fundamental!) };
    }

    private Sample Build(MarketData market, int last, bool detrend = true) =>
        new SampleBuilder(market, settings with { Detrend = detrend }).Build(First, last);

    private static double[] Numbers(Sample rows) =>
        [.. rows.Price, .. rows.LaggedPrice, .. rows.Trend, .. rows.Fundamental, .. rows.LaggedFundamental];
}
