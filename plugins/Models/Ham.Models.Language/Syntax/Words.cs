namespace Ham.Models.Language;

/// <summary>The words that the language fixes.</summary>
internal static class Words
{
    public const string Fraction = "fraction";

    /// <summary>Special only at the start of a line.</summary>
    public static readonly string[] Statements =
    [
        "model", "version", "parameter", "constant", "series", "initial", "burn-in", "start", "prior", "instrument", "moment", "output",
        "observed", "correlation", "statistic", "index", "derived",
    ];

    public static readonly string[] Data = ["p", "r", "price", "dividend", "fundamental", "trend"];

    public static readonly string[] Operators = ["and", "or", "not", "near", "bandwidth"];

    public static readonly string[] Reserved = ["t", "T", "if", .. Data, .. Operators];
}
