namespace Ham.Tests;

/// <summary>Panels in which y is a group's level, plus half of x, plus noise.</summary>
internal static class RandomLevels
{
    public static Sample Panel(int groups, int rows, double spread = 1, double unit = 1)
    {
        var random = new SeededRandom(3);
        (string, Sample) Group(int number)
        {
            var (columns, level) = (Systems.Noise(rows, seed: number, "x", "y"), 1 + (spread * random.NextNormal()));
            columns["y"] = [.. columns["y"].Zip(columns["x"], (noise, x) => unit * (level + (0.5 * x) + noise))];
            return ($"{number}", Systems.Rows(columns));
        }

        return Samples.Stack([.. Enumerable.Range(1, groups).Select(Group)]);
    }
}
