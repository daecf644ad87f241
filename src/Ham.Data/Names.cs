namespace Ham.Data;

/// <summary>Matches the names that people type to the names that exist.</summary>
internal static class Names
{
    /// <summary>A name without case, spaces, hyphens or underscores.</summary>
    public static string Fold(string name) => name.Replace(" ", "").Replace("-", "").Replace("_", "").Replace("\u00A0", "").Replace("\t", "").ToLowerInvariant();

    public static string? Match(string typed, IEnumerable<string> known)
    {
        string[] names = [.. known];
        return Array.Find(names, name => name == typed) ?? Array.Find(names, name => Fold(name) == Fold(typed));
    }

    /// <summary>The nearest valid name, if one is near, and then all of them.</summary>
    public static string Suggest(string typed, IEnumerable<string> known)
    {
        string[] names = [.. known];
        if (names.Length == 0)
        {
            return "There are none.";
        }

        var folded = Fold(Clip(typed));
        var nearest = names.MinBy(name => EditDistance.Between(folded, Fold(name)))!;
        var near = EditDistance.Between(folded, Fold(nearest)) <= Math.Max(2, folded.Length / 3);
        var all = string.Join(", ", names.Take(30)) + (names.Length > 30 ? ", ..." : "");
        return near ? $"Did you mean '{nearest}'? The choices are: {all}." : $"The choices are: {all}.";
    }

    /// <summary>Users' text made safe to quote in a one-line message.</summary>
    public static string Clip(string text) => Printable(text.Length > 80 ? text[..77] + "..." : text);

    /// <summary>Text without the control characters that would drive a terminal or break XML.</summary>
    public static string Printable(string text) => IsPlain(text) ? text
        : string.Concat(text.EnumerateRunes().Select(rune => System.Text.Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString()));

    /// <summary>Whether each character is printable ASCII, and so one column wide.</summary>
    public static bool IsPlain(string text) => !text.AsSpan().ContainsAnyExceptInRange(' ', '~');
}
