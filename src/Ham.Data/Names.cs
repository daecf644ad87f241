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
        var nearest = names.MinBy(name => Distance(folded, Fold(name)))!;
        var near = Distance(folded, Fold(nearest)) <= Math.Max(2, folded.Length / 3);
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

    /// <summary>Edit distance, in which swapping two neighbours is one edit.</summary>
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0 ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
