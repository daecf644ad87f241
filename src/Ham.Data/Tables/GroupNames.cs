using System.Globalization;

namespace Ham.Data;

/// <summary>The names of a panel's groups, which are users' text.</summary>
internal static class GroupNames
{
    /// <summary>The code of the warning that a group is not fitted.</summary>
    public const string LeftOut = "group-left-out";

    private const int Shown = 10, MessagesShown = 5;

    /// <summary>Numbers by size and then words by their characters, so that neither the file's order nor the locale has a say.</summary>
    public static List<string> InOrder(IEnumerable<string> names)
    {
        static double Size(string name) =>
            double.TryParse(name, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number : double.PositiveInfinity;
        return [.. names.OrderBy(Size).ThenBy(name => name, StringComparer.Ordinal)];
    }

    /// <summary>Each message once, after the groups that it is about. One about all <paramref name="count"/> of them names none.</summary>
    public static IEnumerable<string> Gather(IEnumerable<(string Group, string Message)> said, int? count)
    {
        var byMessage = said.GroupBy(one => one.Message, one => one.Group).ToList();
        var shown = byMessage.Take(MessagesShown).Select(same => same.Count() == count ? same.Key : $"{Heading([.. same])}: {same.Key}");
        var rest = byMessage.Skip(MessagesShown).SelectMany(same => same).Distinct().ToList();
        return rest.Count == 0 ? shown : shown.Append($"{Heading(rest)}: more of the kind, not shown.");
    }

    /// <summary>One warning of each code.</summary>
    public static IEnumerable<Warning> Gather(IEnumerable<(string Group, Warning Warning)> warned) => warned
        .GroupBy(one => one.Warning.Code, one => (one.Group, one.Warning.Message))
        .Select(ofCode => new Warning(ofCode.Key, string.Join(' ', Gather(ofCode, count: null))));

    /// <summary>The start of a sentence, such as "Groups 'a', 'b' and 3 more".</summary>
    public static string Heading(IReadOnlyList<string> names) =>
        $"{(names.Count == 1 ? "Group" : "Groups")} {string.Join(", ", names.Take(Shown).Select(name => $"'{Names.Clip(name)}'"))}"
        + (names.Count > Shown ? $" and {names.Count - Shown} more" : "");
}
