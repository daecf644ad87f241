using System.Globalization;

namespace Ham.Data;

/// <summary>The names of a panel's groups, which are users' text.</summary>
internal static class GroupNames
{
    private const int Shown = 10;

    /// <summary>Numbers by size and then words by their characters, so that neither the file's order nor the locale has a say.</summary>
    public static List<string> InOrder(IEnumerable<string> names)
    {
        static double Size(string name) =>
            double.TryParse(name, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number : double.PositiveInfinity;
        return [.. names.OrderBy(Size).ThenBy(name => name, StringComparer.Ordinal)];
    }

    /// <summary>The start of a sentence, such as "Groups 'a', 'b' and 3 more".</summary>
    public static string Heading(IReadOnlyList<string> names) =>
        $"{(names.Count == 1 ? "Group" : "Groups")} {string.Join(", ", names.Take(Shown).Select(name => $"'{Names.Clip(name)}'"))}"
        + (names.Count > Shown ? $" and {names.Count - Shown} more" : "");
}
