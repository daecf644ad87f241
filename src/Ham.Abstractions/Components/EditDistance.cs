namespace Ham.Abstractions;

/// <summary>How far a typed word is from a known one, for a message that suggests the nearest.</summary>
public static class EditDistance
{
    /// <summary>The fewest letters to insert, drop, change or swap with a neighbour.</summary>
    public static int Between(string a, string b)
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
