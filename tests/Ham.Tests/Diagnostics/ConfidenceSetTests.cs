using Ham.Diagnostics.Ranking;

namespace Ham.Tests;

public sealed class ConfidenceSetTests
{
    [Fact]
    public void Models_with_equal_losses_stand_or_fall_together()
    {
        var (good, bad) = (Losses(1, mean: 0), Losses(2, mean: 1));

        Assert.Equal([1, 1], ConfidenceSet.PValues([good, [.. good]], Studies.Context));
        Assert.Equal([0, 1, 0, 1], ConfidenceSet.PValues([bad, good, [.. bad], [.. good]], Studies.Context));
        Assert.Equal(0, LossDifference.Statistic(good, [.. good]));
    }

    [Fact]
    public void A_model_that_loses_the_same_amount_more_in_every_row_is_out()
    {
        var good = Losses(1, mean: 0);

        Assert.Equal([1, 0], ConfidenceSet.PValues([good, [.. good.Select(loss => loss + 1)]], Studies.Context));
    }

    [Fact]
    public void The_order_of_the_models_does_not_matter()
    {
        double[][] losses = [Losses(1, mean: 0), Losses(2, mean: 0.1), Losses(3, mean: 0.2), Losses(4, mean: 1)];

        var pValues = ConfidenceSet.PValues(losses, Studies.Context);

        Assert.Equal(pValues.Reverse(), ConfidenceSet.PValues([.. losses.Reverse()], Studies.Context));
        Assert.Equal(0, pValues[3]);
    }

    [Fact]
    public void Equally_good_models_are_split_about_as_often_as_the_level_says()
    {
        const int Trials = 150;
        bool IsSplit(int trial) => ConfidenceSet.PValues([.. Enumerable.Range(3 * trial, 3).Select(seed => Losses(seed, mean: 0))], Studies.Context).Min() < 0.1;

        // 15 are expected, with a standard deviation of 3.7; the block bootstrap rejects a little too often at this length.
        Assert.InRange(Enumerable.Range(0, Trials).Count(IsSplit), 6, 30);
    }

    private static double[] Losses(int seed, double mean)
    {
        var random = new SeededRandom(seed);
        return [.. Enumerable.Range(0, 400).Select(_ => mean + random.NextNormal())];
    }
}
