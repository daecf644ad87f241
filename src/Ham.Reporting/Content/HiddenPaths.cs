using Ham.Numerics;

namespace Ham.Reporting;

/// <summary>A fit's filtered and smoothed paths, as one tidy table and as figures.</summary>
internal static class HiddenPaths
{
    private const string Filtered = "filtered", Smoothed = "smoothed";

    /// <summary>More lines than this cannot be told apart. The table has every group.</summary>
    private const int MostGroupsDrawn = 8;

    /// <summary>A row for each series, path and date, of a fit that has paths.</summary>
    public static Table Table(FitResult fit, SampleSeries sample)
    {
        var groups = sample.Groups ?? [new GroupRows("", 0, sample.Days.Count)];
        Cell Date(double day) => sample.Numbered ? day : $"{DateTime.UnixEpoch.AddDays(day):yyyy-MM-dd}";
        Cell[] GroupOf(GroupRows group) => sample.Groups is null ? [] : [group.Name];
        var rows =
            from path in fit.Paths!
            from given in Bands(path.Value)
            let band = given.Band
            from grouped in groups
            from t in Counted(fit, grouped, band)
            select (Cell[])[path.Key, given.Kind, .. GroupOf(grouped), Date(sample.Days[t]), band.Mean[t], band.Sd[t], band.Lower[t], band.Upper[t]];
        string[] columns = ["series", "path", .. sample.Groups is null ? Array.Empty<string>() : ["group"], "date", "mean", "sd", "lower", "upper"];
        return new("paths", "The hidden series, with 90% bands", columns, [.. rows]);
    }

    /// <summary>A figure of each path, but for those that the fit has drawn itself.</summary>
    public static IEnumerable<Figure> Figures(FitResult fit, SampleSeries sample) =>
        from path in fit.Paths!
        from given in Bands(path.Value).Reverse()
        let name = given.Kind == Filtered ? FilterReport.FigurePrefix + path.Key : $"{Smoothed}-{path.Key}"
        where !fit.Figures.Any(figure => figure.Name == name)
        select new Figure(name, Title(path.Key, given.Kind, sample), Layers(fit, sample, given.Kind, given.Band))
        {
            XAxis = sample.Numbered ? AxisKind.Linear : AxisKind.Date,
            YLabel = path.Key,
        };

    private static IEnumerable<(string Kind, PathBand Band)> Bands(HiddenPath path) =>
        path.Smoothed is null ? [(Filtered, path.Filtered)] : [(Filtered, path.Filtered), (Smoothed, path.Smoothed)];

    /// <summary>A group's rows after the burn-in, which in a panel are those that have a value.</summary>
    private static IEnumerable<int> Counted(FitResult fit, GroupRows group, PathBand band) =>
        Enumerable.Range(group.Start, group.Rows).Skip(fit.Series?.BurnIn ?? 0).SkipWhile(t => double.IsNaN(band.Mean[t]));

    private static string Title(string series, string kind, SampleSeries sample) =>
        $"The {kind} path of {series}, given {(kind == Filtered ? "the data up to each date" : "all the data")}"
        + (sample.Groups?.Count > MostGroupsDrawn ? $", in the first {MostGroupsDrawn} of {sample.Groups.Count} groups" : "");

    private static Layer[] Layers(FitResult fit, SampleSeries sample, string kind, PathBand band)
    {
        double[] In(GroupRows group, IReadOnlyList<double> values) => [.. Counted(fit, group, band).Select(t => values[t])];
        if (sample.Groups is { } groups)
        {
            return [.. groups.Take(MostGroupsDrawn).Select(group => new Layer(LayerKind.Line, group.Name, In(group, sample.Days), In(group, band.Mean)))];
        }

        var all = new GroupRows("", 0, sample.Days.Count);
        return
        [
            new(LayerKind.Band, "90% band", In(all, sample.Days), In(all, band.Lower)) { Upper = In(all, band.Upper) },
            new(LayerKind.Line, $"{kind} mean", In(all, sample.Days), In(all, band.Mean)),
        ];
    }
}
