using System.Runtime.CompilerServices;

namespace Ham.Data;

/// <summary>Values that are more likely a fault of the file than an event in the market.</summary>
internal sealed class SuspectData
{
    private const int CasesShown = 3;

    /// <summary>Keyed by the object, so that a copy of the data with other prices is searched anew.</summary>
    private static readonly ConditionalWeakTable<MarketData, SuspectData> Found = [];

    private readonly MarketData data;
    private readonly List<Jump> jumps;
    private readonly List<FlatRun> flatRuns;
    private readonly List<int> filledWeekends;

    private SuspectData(MarketData data)
    {
        this.data = data;
        jumps = Jumps.Find(data);
        flatRuns = FlatRuns.Find(data.Price);
        filledWeekends = data.Frequency == Frequency.Daily ? FilledWeekends.Find(data.Dates, data.Price) : [];
    }

    /// <summary>At most one warning of each kind for these rows. A simulated market has no columns, and no file to be at fault.</summary>
    public static IEnumerable<Warning> Within(MarketData data, int first, int last)
    {
        if (data.Columns.Count == 0 || !data.HasPrice || data.IsPanel)
        {
            return [];
        }

        var found = Found.GetValue(data, static data => new SuspectData(data));
        string?[] messages = [found.OfJumps(first, last), found.OfFlatRuns(first, last), found.OfWeekends(first, last)];
        return messages.OfType<string>().Select(message => new Warning(WarningCodes.SuspectData, message));
    }

    private static string Listing<T>(List<T> cases, Func<T, string> describe)
    {
        var shown = string.Join(" ", cases.Take(CasesShown).Select(describe));
        return cases.Count > CasesShown ? $"{shown} The sample has {cases.Count - CasesShown} more like these." : shown;
    }

    private string? OfJumps(int first, int last)
    {
        var inside = jumps.FindAll(jump => jump.Row >= first && jump.Row <= last);
        if (inside.Count == 0)
        {
            return null;
        }

        return Listing(inside, jump => $"On {data.DateAt(jump.Row)} the {jump.Role} goes from {jump.From:G6} to {jump.To:G6}, which looks like {jump.Cause}.")
            + " One such step can decide the estimates. Unless it is real, use adjusted values in one unit, or choose dates that leave it out.";
    }

    private string? OfFlatRuns(int first, int last)
    {
        var inside = flatRuns.FindAll(run => run.First < last && run.Last >= first);
        if (inside.Count == 0)
        {
            return null;
        }

        return Listing(inside, Describe) + " The fit takes these rows for returns of zero, which understates the volatility. Choose dates that leave them out.";
    }

    private string Describe(FlatRun run)
    {
        var cause = run.Last == data.Length - 1 ? "a dead share is padded with its last price" : "a price is fixed, suspended or filled in";
        return $"The price stays at {data.Price[run.First]:G6} from {data.DateAt(run.First)} to {data.DateAt(run.Last)} "
            + $"({run.Last - run.First + 1} rows), as when {cause}.";
    }

    private string? OfWeekends(int first, int last)
    {
        var start = FilledBefore(first);
        var count = FilledBefore(last + 1) - start;
        if (count == 0)
        {
            return null;
        }

        return $"The weekends look filled in: {count} weekend rows, from {data.DateAt(filledWeekends[start])} on, only repeat or interpolate the prices "
            + "beside them. The fit takes them for trading days, which distorts the volatility and the autocorrelations. Keep only the trading days.";
    }

    private int FilledBefore(int row)
    {
        var place = filledWeekends.BinarySearch(row);
        return place < 0 ? ~place : place;
    }
}
