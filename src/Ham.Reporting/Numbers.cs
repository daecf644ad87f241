namespace Ham.Reporting;

/// <summary>Numbers as a reader wants them. Files for programs keep every digit instead.</summary>
internal static class Numbers
{
    public const string Missing = "n/a";

    /// <summary>Four decimals below 1 and three from there, as in the paper, with exponents only at the extremes.</summary>
    public static string Show(double value) => Math.Abs(value) switch
    {
        _ when !double.IsFinite(value) => Missing,
        0 => "0",
        < 0.0001 or >= 1e7 => $"{value:0.0e+0}",
        < 0.001 => $"{value:F5}",
        < 1 => $"{value:F4}",
        < 1000 => $"{value:F3}",
        _ => $"{value:F1}",
    };

    /// <summary>A cell of a table. A column of whole numbers has no decimals, unless its kind asks for them.</summary>
    public static Func<Cell, string> Column(Table table, int column)
    {
        var whole = table.Rows.All(row => row[column].Number is not { } number || (double.IsInteger(number) && Math.Abs(number) < 1e15));
        Func<double, string> format = table.KindOf(column) switch
        {
            ColumnKind.PValue => number => PValue(number),
            ColumnKind.Quoted => number => $"{number:0.000###}",
            _ when whole => number => $"{number:F0}",
            _ => Show,
        };
        return cell => cell.Number is { } number ? format(number) : cell.Text ?? "";
    }

    public static bool IsNumeric(Table table, int column) => table.Rows.Any(row => row[column].Number is not null);

    /// <summary>Three decimals, and no sign on a zero that rounding left negative.</summary>
    public static string Statistic(double value) => double.IsFinite(value) ? $"{value:F3}".Replace("-0.000", "0.000") : Missing;

    public static string PValue(double? value) => value switch
    {
        null or double.NaN => Missing,
        < 0.001 => "<0.001",
        _ => $"{value:F3}",
    };
}
