namespace Ham.Engine;

/// <summary>Moves a fit's series between samples whose groups end on the same rows.</summary>
internal static class SeriesRows
{
    /// <summary>The series on the rows of <paramref name="target"/>: each group cut at the front, or padded there with NaN that counts as burn-in.</summary>
    public static FittedSeries Move(this FittedSeries series, PlannedSample own, PlannedSample target) => series.Move(own.Lengths(), target.Lengths());

    /// <summary>A fit's series and hidden paths, moved in the same way between groups of these lengths.</summary>
    public static FitResult Move(this FitResult fit, int[] own, int[] target) => fit with
    {
        Series = fit.Series?.Move(own, target),
        Paths = fit.Paths?.ToDictionary(path => path.Key, path => path.Value.Move(own, target)),
    };

    public static int[] Lengths(this PlannedSample sample) => [.. sample.Members.Select(member => member.Length)];

    /// <summary>A panel's series with NaN in each group's burn-in, which no single count of first rows can mark.</summary>
    public static FittedSeries WithoutBurnIn(this FittedSeries series, Sample sample)
    {
        IReadOnlyList<double> Blanked(IReadOnlyList<double> values)
        {
            var kept = values.ToArray();
            foreach (var group in sample.Groups)
            {
                kept.AsSpan(group.Start, Math.Min(series.BurnIn, group.Rows.Length)).Fill(double.NaN);
            }

            return kept;
        }

        return sample.IsPanel && series.BurnIn > 0 ? series.Map(Blanked, actual => actual) : series;
    }

    private static FittedSeries Move(this FittedSeries series, int[] own, int[] target)
    {
        var added = own.Zip(target, (from, to) => to - from).ToList();
        IReadOnlyList<double> Moved(IReadOnlyList<double> values) => Move(values, own, target);
        return added.TrueForAll(rows => rows == 0) ? series : series.Map(Moved, Moved) with { BurnIn = Math.Max(0, series.BurnIn + added.Min()) };
    }

    private static HiddenPath Move(this HiddenPath path, int[] own, int[] target)
    {
        PathBand Moved(PathBand band) =>
            new(Move(band.Mean, own, target), Move(band.Sd, own, target), Move(band.Lower, own, target), Move(band.Upper, own, target));
        return own.SequenceEqual(target) ? path : new(Moved(path.Filtered), path.Smoothed is null ? null : Moved(path.Smoothed));
    }

    private static FittedSeries Map(
        this FittedSeries series, Func<IReadOnlyList<double>, IReadOnlyList<double>> ofModel, Func<IReadOnlyList<double>, IReadOnlyList<double>> ofData) =>
        series with
        {
            Return = ofModel(series.Return),
            Fraction = series.Fraction is null ? null : ofModel(series.Fraction),
            Outputs = series.Outputs.ToDictionary(output => output.Key, output => ofModel(output.Value)),
            Equations = [.. series.Equations.Select(equation => equation with { Actual = ofData(equation.Actual), Expected = ofModel(equation.Expected) })],
        };

    private static List<double> Move(IReadOnlyList<double> values, int[] own, int[] target)
    {
        var (moved, start) = (new List<double>(), 0);
        foreach (var (from, to) in own.Zip(target))
        {
            for (var t = from - to; t < from; t++)
            {
                moved.Add(t < 0 ? double.NaN : values[start + t]);
            }

            start += from;
        }

        return moved;
    }
}
