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
            .Select(other => (Word: other, Slips: EditDistance.Between(word.ToLowerInvariant(), other.ToLowerInvariant())))
            .Where(candidate => candidate.Slips <= allowed)
            .OrderBy(candidate => candidate.Slips)
            .Select(candidate => candidate.Word)
            .FirstOrDefault();
    }

    /// <summary>Whether two names differ only in the form of a letter, as the keyboard's micro sign does from the Greek mu.</summary>
    public static bool LookAlike(string a, string b) => a != b && Plain(a) == Plain(b);

    private static string Plain(string name) => name.Replace('\u00B5', 'μ').Replace('ϕ', 'φ').Replace('ϵ', 'ε').Replace('ϑ', 'θ');
}
