namespace Ham.Benchmarks;

/// <summary>Reading a long daily file, as a whole process, and how the cost grows with the rows.</summary>
internal static class DataBenchmark
{
    public static void Run(Bench bench)
    {
        foreach (var (label, dates) in new[] { ("ISO dates", "yyyy-MM-dd"), ("day-first dates", "dd/MM/yyyy") })
        {
            var (small, large) = (Write(bench, 100_000, dates), Write(bench, 1_000_000, dates));
            var (seconds, megabytes) = bench.Measure(bench.Tool, ["data", "show", large], runs: 3);
            Bench.Row($"`ham data show` on a million rows, {label}", $"{seconds:F1} s, {megabytes:F0} MB");
            var growth = Bench.Time(() => DataReader.Read(new(large))) / Bench.Time(() => DataReader.Read(new(small)));
            Bench.Row("Reading them, against a tenth as many", $"{growth:F1} times as long");
        }
    }

    private static string Write(Bench bench, int rows, string dates)
    {
        var (path, random, first) = (bench.Temporary($"{rows}.csv"), new SeededRandom(1), new DateOnly(1900, 1, 1));
        File.WriteAllLines(path, Enumerable.Range(0, rows)
            .Select(t => $"{first.AddDays(t).ToString(dates)},{100 + random.NextNormal():R},{3 + random.NextUniform():R}").Prepend("date,price,dividend"));
        return path;
    }
}
