namespace Ham.Data;

/// <summary>The names that columns usually have, without case, spaces or a unit in brackets.</summary>
internal static class ColumnNames
{
    /// <summary>The likeliest first.</summary>
    public static readonly string[] Dates =
        ["date", "observationdate", "dates", "datetime", "timestamp", "timeperiod", "caldt", "yyyymm", "yyyymmdd", "yearmonth", "datum", "fecha", "data", "period", "time", "day", "week", "month", "monat", "quarter", "year", "yr", "jahr"];

    public static readonly string[] Years = ["year", "yr", "jahr"], Months = ["month", "monat", "mo", "mon", "mth", "m"], Quarters = ["quarter", "qtr", "q"], Days = ["day", "tag"];

    public static readonly string[] Prices =
        ["price", "prices", "p", "close", "adjclose", "adjustedclose", "closeprice", "closingprice", "close/last", "last", "pxlast", "settle", "sp500", "s&p500", "kurs", "preis", "prix", "precio"];

    /// <summary>Taken only where none of <see cref="Prices"/> is there.</summary>
    public static readonly string[] VaguePrices = ["value", "obsvalue", "index", "level"];

    public static readonly string[] Dividends = ["dividend", "dividends", "div", "d", "d12", "dividende", "dividendo"];

    public static readonly string[] Fundamentals = ["fundamental", "fundamentals", "fundamentalvalue", "fundamentalprice"];

    private static readonly string[] Logs = ["log", "logs", "logprice", "lnprice", "logp", "lnp"], Rates = ["yield", "percent", "pct", "growth", "change"];

    public static string Key(string name) => Names.Fold(name.Split('(', '[', '#')[0].Replace('.', ' ').TrimEnd('*', ' ').Trim('<', '>'));

    public static bool IsDate(string name) => Dates.Contains(Key(name));

    public static bool IsUsual(string name) => Key(name) is var key && (Dates.Contains(key) || Prices.Contains(key) || Dividends.Contains(key) || Fundamentals.Contains(key));

    /// <summary>Whether headings say that a column is not in levels. Words for rates are common in the names of assets, and LN is a London ticker's.</summary>
    public static bool IsTransformed(string caption, string role)
    {
        var words = caption.ToLowerInvariant().Split([' ', '_', '.', ',', '-', '(', ')', '[', ']'], StringSplitOptions.RemoveEmptyEntries);
        return words is ["ln", ..] || Array.Exists(words, word => Array.IndexOf(Logs, word) >= 0)
            || (role == "dividend" && (caption.Contains('%') || Array.Exists(words, word => Array.IndexOf(Rates, word) >= 0)));
    }
}
