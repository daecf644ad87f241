namespace Ham.Tests;

public class TerminalTests
{
    private readonly TerminalWriter writer = new(TextWriter.Null, isTerminal: false);

    [Fact]
    public void A_table_that_fits_looks_the_same_with_and_without_the_library()
    {
        var random = new SeededRandom(3);
        for (var trial = 0; trial < 100; trial++)
        {
            var columns = 1 + random.NextIndex(6);
            List<IReadOnlyList<string>> rows = [.. Enumerable.Range(0, 2 + random.NextIndex(4)).Select(_ => Enumerable.Range(0, columns).Select(_ => new string('x', 1 + random.NextIndex(12))).ToArray())];
            int[] numeric = [random.NextIndex(columns)];

            Assert.Equal(writer.Wrapped(rows, numeric).Select(line => line.TrimEnd()), writer.Unwrapped(rows, numeric)!.Select(line => line.TrimEnd()));
        }
    }

    [Fact]
    public void The_mark_of_a_cut_interval_needs_no_library()
    {
        List<IReadOnlyList<string>> rows = [["parameter", "interval"], ["alpha", "[0.001†, 6.000†]"], ["eta", "[0.07, 0.12]"]];

        Assert.Equal(writer.Wrapped(rows, [1]).Select(line => line.TrimEnd()), writer.Unwrapped(rows, [1])!.Select(line => line.TrimEnd()));
    }

    [Fact]
    public void Other_minima_of_least_squares_stand_beside_the_best_on_their_own_scale()
    {
        using var folder = new Scratch();
        var model = folder.Write("two.ham", "parameter a in [-1, 1]\nr ~ normal((a^2 - 0.25)^2 + 0.01 * a + 0.02, 0.02)");

        var output = InProcess.Ham("fit", Files.SimulatedMarket, "--model", model, "--estimator", "nls").Expect(0).Output;

        Assert.Matches(@"the search's criterion is \S+ here;\s+next\s+lowest", output);
    }

    [Theory]
    [InlineData("价格", 1)]
    [InlineData("\e[2J", 1)]
    [InlineData("word ", 40)]
    public void Wide_letters_control_codes_and_long_text_are_left_to_the_library(string text, int times) =>
        Assert.Null(writer.Unwrapped([["name"], [string.Concat(Enumerable.Repeat(text, times))]], []));
}
