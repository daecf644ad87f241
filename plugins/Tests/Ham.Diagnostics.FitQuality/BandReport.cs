namespace Ham.Diagnostics.FitQuality;

/// <summary>A series at the estimate, and its band in each row.</summary>
internal sealed record OutputBand(string Name, IReadOnlyList<double> Estimate, double[] Lower, double[] Upper)
{
    public static OutputBand Of(string name, IReadOnlyList<double> estimate, List<IReadOnlyList<double>> paths, double level, CancellationToken cancellation)
    {
        var (lower, upper) = (new double[estimate.Count], new double[estimate.Count]);
        for (var t = 0; t < estimate.Count; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            (_, _, lower[t], upper[t]) = DrawSummary.Of(double.IsFinite(estimate[t]) ? paths.Select(path => path[t]) : [], level);
        }

        return new(name, estimate, lower, upper);
    }
}

/// <summary>Bands as a summary, as a tidy table and on the figures of their series.</summary>
internal sealed class BandReport(Sample sample, int burnIn, List<OutputBand> bands, double level, string method)
{
    private readonly List<(SampleGroup Group, int Row)> counted =
        [.. sample.EachGroup.SelectMany(group => Enumerable.Range(group.Start, group.Rows.Length).Skip(burnIn), (group, row) => (group, row))];

    private string Label => $"{100 * level:0.#}% band";

    public Findings Describe(int draws, int failed)
    {
        Cell[] Summary(OutputBand band)
        {
            double[] widths = [.. counted.Select(place => band.Upper[place.Row] - band.Lower[place.Row]).Where(double.IsFinite).DefaultIfEmpty(double.NaN)];
            return [method, draws, failed, widths.Average(), widths.Max(), band.Name];
        }

        var summary = new Table("band", "The bands around the model's series", ["method", "draws", "failed", "mean width", "greatest width", "series"], bands.ConvertAll(Summary));
        return new Findings { Tables = [summary, Paths()], Figures = bands.ConvertAll(Draw) };
    }

    private Table Paths()
    {
        Cell[] Row(OutputBand band, (SampleGroup Group, int Row) place) =>
        [
            band.Name, sample.Time.Format(sample.Dates[place.Row]), band.Estimate[place.Row], band.Lower[place.Row], band.Upper[place.Row],
            .. sample.IsPanel ? [place.Group.Name] : Array.Empty<Cell>(),
        ];
        string[] columns = ["series", "date", "estimate", "lower", "upper", .. sample.IsPanel ? ["group"] : Array.Empty<string>()];
        return new("paths", $"Each series at the estimate, with its {Label}", columns, [.. bands.SelectMany(_ => counted, Row)]);
    }

    /// <summary>The elements of an indexed output share one figure in the report, so each band has a figure to itself.</summary>
    private Figure Draw(OutputBand band)
    {
        Layer Area(SampleGroup group) => Along(group, LayerKind.Band, Label, band.Lower) with { Upper = Counted(group, band.Upper) };
        Layer Line(SampleGroup group) => Along(group, LayerKind.Line, band.Name, band.Estimate);
        Layer[] areas = [.. sample.EachGroup.Select(Area)];
        if (!band.Name.EndsWith(']'))
        {
            return new(band.Name == Figure.Fraction ? Figure.Fraction : $"output-{band.Name}", $"Band: pointwise, by {method}", areas) { IsOverlay = true };
        }

        Layer[] layers = [.. areas, .. sample.EachGroup.Select(Line)];
        return new($"band-{band.Name}", $"The model's {band.Name}. Band: pointwise, by {method}", layers) { XAxis = AxisKind.Date, YLabel = band.Name };
    }

    private Layer Along(SampleGroup group, LayerKind kind, string label, IReadOnlyList<double> values) =>
        new(kind, label, Figure.Days(group.Rows.Dates), Counted(group, values)) { Panel = sample.Groups.Count > 1 ? group.Name : null };

    /// <summary>A group's part of the values, with none in its burn-in.</summary>
    private double[] Counted(SampleGroup group, IReadOnlyList<double> values) =>
        [.. Enumerable.Range(0, group.Rows.Length).Select(t => t < burnIn ? double.NaN : values[group.Start + t])];
}
