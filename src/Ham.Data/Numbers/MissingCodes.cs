using System.Runtime.InteropServices;

namespace Ham.Data;

/// <summary>Numbers that stand for a missing value, in a column that could hold them as values too.</summary>
internal static class MissingCodes
{
    /// <summary>A value this many times the size of any other is no part of the series.</summary>
    private const double FarOutside = 3;

    /// <summary>Fewer values than this say too little of a series' range.</summary>
    private const int LeastOthers = 10;

    private static readonly double[] Usual = [-99.99, -999, -99, -99.9, -999.9, -999.99, -9999, -99999, -999999, 999, 999.9, 999.99, 9999, 99999, 999999];

    /// <summary>The two codes of Kenneth French's files.</summary>
    public static bool IsFrenchs(double value) => value is -99.99 or -999;

    /// <summary>Makes French's codes missing where they lie below all of a series' values, and warns of other codes far outside them.</summary>
    public static void Settle(NumberColumn column, bool amongPercentages, string source, ReadLog log)
    {
        var values = column.Values;
        var codes = Array.FindAll(Usual, values.Contains);
        if (codes.Length == 0)
        {
            return;
        }

        var others = values.FindAll(value => double.IsFinite(value) && Array.IndexOf(codes, value) < 0);
        var (least, largestSize) = others.Count == 0 ? (0, 0) : (others.Min(), others.Max(Math.Abs));
        foreach (var code in codes)
        {
            var count = values.Count(value => value == code);
            var finding = $"{source}: column '{Names.Clip(column.Name)}' has {code} in {count} of its rows";
            var isFarOutside = others.Count >= LeastOthers && Math.Abs(code) > FarOutside * largestSize;
            if (IsFrenchs(code) && code < least && (amongPercentages || isFarOutside || count > 1))
            {
                CollectionsMarshal.AsSpan(values).Replace(code, double.NaN);
                log.Notes.Add($"{finding}, which was read as missing.");
            }
            else if (isFarOutside)
            {
                log.Suspect($"{finding}, and no other value beyond ±{largestSize:G6}. It was read as a value; if it marks a missing one, empty those cells.");
            }
        }
    }
}
