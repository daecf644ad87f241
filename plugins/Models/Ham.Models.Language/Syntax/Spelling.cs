namespace Ham.Models.Language;

internal static class Spelling
{
    /// <summary>No one mistypes a longer name, and comparing such names would be slow.</summary>
    private const int LongestName = 40;

    /// <summary>The known word that <paramref name="word"/> is most likely a slip for; null if none is close.</summary>
    public static string? Nearest(string word, IEnumerable<string> known)
    {
        var allowed = word.Length switch { <= 2 => 0, <= 5 => 1, _ => 2 };
        return known
            .Where(other => word.Length <= LongestName && Math.Abs(other.Length - word.Length) <= allowed)
            .Select(other => (Word: other, Slips: Distance(word.ToLowerInvariant(), other.ToLowerInvariant())))
            .Where(candidate => candidate.Slips <= allowed)
            .OrderBy(candidate => candidate.Slips)
            .Select(candidate => candidate.Word)
            .FirstOrDefault();
    }

    /// <summary>Whether two names differ only in the form of a letter, as the keyboard's micro sign does from the Greek mu.</summary>
    public static bool LookAlike(string a, string b) => a != b && Plain(a) == Plain(b);

    private static string Plain(string name) => name.Replace('\u00B5', 'μ').Replace('ϕ', 'φ').Replace('ϵ', 'ε').Replace('ϑ', 'θ');

    /// <summary>The fewest letters to insert, drop, change or swap.</summary>
    private static int Distance(string a, string b)
    {
        var slips = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    slips[i, j] = i + j;
                    continue;
                }

                var changed = slips[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                var isSwap = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                var swapped = isSwap ? slips[i - 2, j - 2] + 1 : changed;
                slips[i, j] = Math.Min(Math.Min(changed, swapped), 1 + Math.Min(slips[i - 1, j], slips[i, j - 1]));
            }
        }

        return slips[a.Length, b.Length];
    }
}
