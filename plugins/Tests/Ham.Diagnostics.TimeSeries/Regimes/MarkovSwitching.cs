namespace Ham.Diagnostics.TimeSeries;

internal sealed class MarkovSwitching : ISampleDiagnostic
{
    private const int FewestRows = 20;

    public string Name => "markov-switching";

    public string Description => "A two-regime regression on the fundamental, and how its boom overlaps the periods that chartists dominate";

    public IReadOnlyList<OptionSpec> Options { get; } =
    [
        OptionSpec.Choice("target", ["return", "price"], "The dependent variable: the paper's text says the return, and its table comes from the log price"),
        OptionSpec.Choice("variance", ["switching", "common"], "Whether each regime has its own variance"),
        OptionSpec.Flag("slope", true, "Includes the fundamental as a regressor, where it moves"),
        OptionSpec.Count("searches", 24, 1, 10_000, "The number of starts"),
    ];

    public Findings Run(Sample sample, IReadOnlyList<Fit> fits, OptionValues options, WorkContext context)
    {
        var target = options.Choice("target");
        double[] y = [.. target == "price" ? sample.Price : sample.Return];
        double[]? x = options.Flag("slope") && Series.StandardDeviation(sample.Fundamental.AsSpan()) > 1e-10 ? [.. sample.Fundamental] : null;
        if (y.Length < FewestRows || !(Series.StandardDeviation(y) > 1e-10))
        {
            return new Findings { NotApplicable = y.Length < FewestRows ? $"Two regimes need at least {FewestRows} rows." : $"The {target} does not vary." };
        }

        var maxima = RegimeFit.Search(y, x, options.Choice("variance") == "common", options.Count("searches"), context);
        var fit = maxima[0];
        var shade = new Layer(LayerKind.Shade, "boom regime", Figure.Days(sample.Dates), fit.BoomProbability);
        var caption = $"Shaded: the boom regime of a Markov-switching model of the {target}";
        return new Findings
        {
            Tables = [Coefficients(fit, x is not null, target), .. Overlap(fit, fits)],
            Figures = fit.DegenerateRows is null ? [new(Figure.Fraction, caption, [shade]) { IsOverlay = true }, new(Figure.Price, caption, [shade]) { IsOverlay = true }] : [],
            Warnings = [.. Trouble(fit, sample, target)],
        };
    }

    private static IEnumerable<Warning> Trouble(RegimeFit fit, Sample sample, string target)
    {
        if (fit.DegenerateRows is { } rows)
        {
            var where = rows.Length == 0 ? "no row" : rows.Length == 1 ? $"one row, {sample.DayAt(rows[0])}" : $"{rows.Length} rows from {sample.DayAt(rows[0])} to {sample.DayAt(rows[^1])}";
            yield return new(
                "degenerate-regime",
                $"One regime holds {where}: an outlier, or a stretch in which the {target} is fitted exactly. The likelihood has no proper maximum there, "
                + "so these figures do not describe booms and busts, and have no standard errors. Choose a sample without those rows, or set variance to common.");
        }
        else if (!fit.Converged || double.IsNaN(fit.BoomError.Intercept))
        {
            yield return fit.Converged
                ? new(WarningCodes.SingularVariance, "The likelihood is flat or at a bound in some direction, so there are no standard errors. The data may hold only one regime.")
                : new(WarningCodes.NotConverged, "The best search stopped short of a maximum. Use more searches.");
        }
    }

    private static Table Coefficients(RegimeFit fit, bool hasSlope, string target)
    {
        IEnumerable<Cell[]> Rows(string name, string other, Regime value, Regime error) =>
        [
            [$"{name} intercept", value.Intercept, error.Intercept],
            .. hasSlope ? [[$"{name} slope", value.Slope, error.Slope]] : Array.Empty<Cell[]>(),
            [$"{name} sd", value.Sd, error.Sd],
            [$"{name} to {other}", value.Exit, error.Exit],
        ];
        var level = hasSlope ? $"fitted {target} at the mean of the fundamental" : "intercept";
        return new(
            "regimes",
            $"Two-regime Markov-switching model of the {target}",
            ["coefficient", "estimate", "std. error"],
            [.. Rows("boom", "bust", fit.Boom, fit.BoomError), .. Rows("bust", "boom", fit.Bust, fit.BustError), ["log likelihood", fit.LogLikelihood, Cell.Empty]])
        {
            Notes = [$"The boom is the regime with the larger {level}. 'Boom to bust' is the probability of that move in one period."],
        };
    }

    private static IEnumerable<Table> Overlap(RegimeFit regimes, IReadOnlyList<Fit> fits)
    {
        var rows = new List<Cell[]>();
        foreach (var fit in regimes.DegenerateRows is null ? fits : [])
        {
            if (fit.Series is { Fraction: { } fraction } series && fraction.Where(double.IsFinite).Distinct().Skip(1).Any())
            {
                var periods = Enumerable.Range(0, fraction.Count).Skip(series.BurnIn).Where(t => !double.IsNaN(fraction[t]))
                    .Select(t => (Dominant: fraction[t] > 0.5, Boom: regimes.BoomProbability[t] > 0.5)).ToList();
                double dominant = periods.Count(p => p.Dominant), both = periods.Count(p => p.Dominant && p.Boom), booms = periods.Count(p => p.Boom);
                rows.Add([fit.Label, series.FractionName, dominant, both / dominant, booms / periods.Count, periods.Count(p => p.Dominant == p.Boom) / (double)periods.Count]);
            }
        }

        string[] columns = ["fit", "group", "rows it dominates", "share of those in a boom", "share of all rows in a boom", "agreement"];
        string[] notes = ["A group dominates when its fraction is above one half. With no relation, the two shares would be equal."];
        return rows.Count == 0 ? [] : [new Table("overlap", "Overlap of the boom regime with each fit's fraction", columns, rows) { Notes = notes }];
    }
}
