namespace Ham.Data;

/// <summary>The names that columns usually have, without case, spaces or a unit in brackets.</summary>
internal static class ColumnNames
{
    /// <summary>The likeliest first.</summary>
    public static readonly string[] Dates =
        ["date", "observationdate", "dates", "datetime", "timestamp", "timeperiod", "caldt", "yyyymm", "yyyymmdd", "yearmonth", "datum", "fecha", "data", "period", "time", "day", "week", "month", "monat", "quarter", "year", "yr", "jahr"];

    /// <summary>The names that say that a column only counts the periods.</summary>
    public static readonly string[] Counts = ["period", "periods", "t", "round", "step", "tick", "wave"];

    /// <summary>Taken for numbered time where they hold whole numbers and the file has no dates.</summary>
    public static readonly string[] Periods = [.. Counts, .. Dates];

    public static readonly string[] Years = ["year", "yr", "jahr"], Months = ["month", "monat", "mo", "mon", "mth", "m"], Quarters = ["quarter", "qtr", "q"], Days = ["day", "tag"];

    public static readonly string[] Prices =
        ["price", "prices", "p", "close", "adjclose", "adjustedclose", "closeprice", "closingprice", "close/last", "last", "pxlast", "settle", "sp500", "s&p500", "kurs", "preis", "prix", "precio"];

    /// <summary>CRSP's prices, which it makes negative where they are the midpoint of bid and ask.</summary>
    public static readonly string[] SignedPrices = ["prc", "dlyprc", "mthprc", "altprc"];

    /// <summary>Taken only where none of <see cref="Prices"/> is there.</summary>
    public static readonly string[] VendorPrices = ["prc", "dlyprc", "mthprc", "prccd", "prccm", "clsprc", "closep", "obsvalue"];

    /// <summary>Taken only where no other column could be the price.</summary>
    public static readonly string[] VaguePrices = ["value", "index", "level"];

    public static readonly string[] Times = ["time", "timeofday", "hour", "uhrzeit", "zeit", "heure", "hora"];

    public static readonly string[] Dividends = ["dividend", "dividends", "div", "d", "d12", "dividende", "dividendo"];

    public static readonly string[] Fundamentals = ["fundamental", "fundamentals", "fundamentalvalue", "fundamentalprice"];

    private static readonly string[] Logs = ["log", "logs", "logprice", "lnprice", "logp", "lnp"], Rates = ["yield", "percent", "pct", "growth", "change"];

    private static readonly string[] Identifiers =
        ["permno", "permco", "gvkey", "cusip", "isin", "sedol", "ric", "ticker", "tic", "symbol", "tscode", "stkcd", "secid", "seriesid", "firm", "company", "country"];

    private static readonly Dictionary<string, string> QuantmodKeys = new()
    {
        ["Open"] = "open",
        ["Close"] = "close",
        ["Adjusted"] = "adjclose",
        ["Volume"] = "volume",
    };

    private static readonly string[] Activity = ["volume", "vol", "turnover", "trades", "shrout", "volumen", "umsatz"];

    private static readonly string[] Accounts = ["e", "earnings", "cpi"];

    private static readonly string[] ReturnWords =
        ["return", "returns", "ret", "rets", "retx", "logret", "logreturn", "vwretd", "ewretd", "sprtrn", "change", "chg", "rendite", "rendement"];

    public static bool IsIdentifier(string name) => Identifiers.Contains(Key(name));

    /// <summary>The names that pandas gives to row labels that had none.</summary>
    public static bool IsRowLabel(string name) => name.StartsWith("__index_level_", StringComparison.Ordinal) || name == "__null_dask_index__";

    /// <summary>Whether a name says that its column is a price.</summary>
    public static bool IsPrice(string name) =>
        Prices.Contains(Key(name)) || VendorPrices.Contains(Key(name)) || Words(name).Any(word => word is "price" or "close");

    public static bool SaysActivity(string name) => Words(name) is [_, ..] words && Array.TrueForAll(words, Activity.Contains);

    public static bool SaysReturns(string name) => Words(name).Any(ReturnWords.Contains) || Key(name).EndsWith("return", StringComparison.Ordinal);

    /// <summary>Whether a name says that its column goes with a price and is none.</summary>
    public static bool IsCompanion(string name) => SaysActivity(name) || Accounts.Contains(Key(name));

    public static string Key(string name) => Names.Fold(name.Split('(', '[', '#')[0].Replace('.', ' ').TrimEnd('*', ' ').Trim('<', '>'));

    /// <summary>Each column's key. R's quantmod puts the ticker before the usual names, as in SPY.Close and SPY.Adjusted.</summary>
    public static string[] Keys(string[] header)
    {
        var keys = Array.ConvertAll(header, Key);
        if (Array.Exists(keys, Prices.Contains))
        {
            return keys;
        }

        string? QuoteKey(string name)
        {
            var ticker = name[..(name.LastIndexOf('.') + 1)];
            var isQuoted = ticker.Length > 0 && QuantmodKeys.Keys.Count(field => header.Contains(ticker + field)) > 1;
            return isQuoted ? QuantmodKeys.GetValueOrDefault(name[ticker.Length..]) : null;
        }

        return [.. header.Select((name, j) => QuoteKey(name) ?? keys[j])];
    }

    public static bool IsDate(string name) => Dates.Contains(Key(name));

    public static bool IsUsual(string name) => Key(name) is var key && (Dates.Contains(key) || Prices.Contains(key) || Dividends.Contains(key) || Fundamentals.Contains(key));

    /// <summary>Whether headings say that a column is not in levels. Words for rates are common in the names of assets, and LN is a London ticker's.</summary>
    public static bool IsTransformed(string caption, string role)
    {
        var words = Words(caption);
        return words is ["ln", ..] || Array.Exists(words, word => Array.IndexOf(Logs, word) >= 0)
            || (role == "dividend" && (caption.Contains('%') || Array.Exists(words, word => Array.IndexOf(Rates, word) >= 0)));
    }

    private static string[] Words(string caption) =>
        caption.ToLowerInvariant().Split([' ', '_', '.', ',', '-', '(', ')', '[', ']'], StringSplitOptions.RemoveEmptyEntries);
}
