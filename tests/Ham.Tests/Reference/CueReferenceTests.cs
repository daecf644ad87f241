namespace Ham.Tests;

public class CueReferenceTests
{
    [Theory]
    [MemberData(nameof(ReferenceCase.All), MemberType = typeof(ReferenceCase))]
    public void The_first_row_and_the_tuning_constants_match(int index)
    {
        var reference = new ReferenceCase(index);
        var task = Studies.Task(reference.AtPoint("full"), reference.Sample(), Files.Shiller);
        var (sample, row) = (task.Sample.Sample, reference.Values["firstRow"]!);
        var fit = Studies.Fit(reference.AtPoint("full"), "xmm", reference.Sample(), Files.Shiller);

        Assert.Equal((int)reference.Values["observations"]!, sample.Length);
        Assert.Equal((string)row["date"]!, Frequency.Monthly.Format(sample.Dates[0]));
        Assert.Equal((int)reference.Values["hacWidth"]!, fit.LagWindow!.Width);
        Assert.Equal((int)reference.Values["blockSize"]!, LagWindows.BlockSize(sample.Length));
        Close.Relative((double)reference.Values["bandwidth"]!, new Models.ShiZheng.Market(sample, task.Model.Model.Options).Bandwidth, 1e-8);
        Close.Relative((double)row["realReturn"]!, sample.Return[0], 1e-8);
        Close.Relative((double)row["laggedPrice"]!, sample.LaggedPrice[0], 1e-8);
        Close.Relative((double)row["trend"]!, sample.Trend[0], 1e-8);
        Close.Relative((double)row["fundamental"]!, sample.Fundamental[0], 1e-8);
        Close.Relative((double)row["laggedFundamental"]!, sample.LaggedFundamental[0], 1e-8);
        Close.Relative((double)row["modelReturn"]!, fit.Series!.Return[0], 1e-8);

        // The reference takes Φ - Φ. Above the mean, that cannot resolve less than one rounding of 1; below it, it can.
        var alpha = task.Model.At![3];
        var above = ((1 + alpha) * sample.LaggedPrice[0]) - sample.LaggedFundamental[0] - (alpha * sample.Fundamental[0]) > 0;
        Close.Relative((double)row["chartists"]!, fit.Series.Fraction![0], 1e-8, floor: above ? 1.2e-16 : 1e-300);
    }

    [Theory]
    [MemberData(nameof(ReferenceCase.All), MemberType = typeof(ReferenceCase))]
    public void Moments_and_statistics_match_at_a_fixed_point(int index)
    {
        var reference = new ReferenceCase(index);
        var expected = reference.Values["atPoint"]!;
        double J(string model, string estimator) => Studies.Fit(reference.AtPoint(model), estimator, reference.Sample(), Files.Shiller).Test!.Statistic;
        var task = Studies.Task(reference.AtPoint("full"), reference.Sample(), Files.Shiller);
        var values = new SeriesMatrix(8, task.Sample.Sample.Length);
        task.Model.Model.CreateMoments(task.Sample.Sample, MomentSet.All).Evaluate([.. task.Model.At!], values);

        for (var i = 0; i < 8; i++)
        {
            Close.Relative((double)expected["fullMomentMeans"]![i]!, Series.Mean(values[i]), 1e-8);
        }

        Close.Relative((double)expected["fullGmm"]!, J("full", "gmm"), 1e-8);
        Close.Relative((double)expected["fullXmm"]!, J("full", "xmm"), 1e-8);
        Close.Relative((double)expected["fundamentalistXmm"]!, J("fundamentalist", "xmm"), 1e-8);
        Close.Relative((double)expected["chartistXmm"]!, J("chartist", "xmm"), 1e-8);
    }

    [Theory]
    [MemberData(nameof(ReferenceCase.All), MemberType = typeof(ReferenceCase))]
    public void Each_convention_can_be_flipped_on_its_own(int index)
    {
        var reference = new ReferenceCase(index);
        var other = reference.Conventions == "stated" ? "published" : "stated";
        foreach (var (convention, expected) in reference.Values["fullXmmAtPointWithOneConventionFlipped"]!.AsObject())
        {
            var sample = reference.Sample($"{{base: {reference.Conventions}, {convention}: {other}}}");
            Close.Relative((double)expected!, Studies.Fit(reference.AtPoint("full"), "xmm", sample, Files.Shiller).Test!.Statistic, 1e-8);
        }
    }

    [Theory]
    [MemberData(nameof(ReferenceCase.All), MemberType = typeof(ReferenceCase))]
    [Slow]
    public void Default_settings_reach_every_optimum(int index) => new ReferenceCase(index).AssertOptimaAreReached("xmm");

    [Fact]
    public void Warnings_follow_the_fit()
    {
        var stated = Studies.Fit("full", "xmm", new ReferenceCase(2).Sample(), Files.Shiller);
        var published = Studies.Fit("full", "gmm", new ReferenceCase(3).Sample(), Files.Shiller);

        Assert.True(stated.Parameter("alpha").AtBound);
        Assert.Equal(["alpha"], stated.Warnings.Single(warning => warning.Code == WarningCodes.AtBound).Parameters);
        Assert.DoesNotContain(WarningCodes.LookAhead, stated.Codes());
        Assert.Contains(WarningCodes.LookAhead, published.Codes());
        Assert.Contains(WarningCodes.MultipleMinima, published.Codes());
    }
}
