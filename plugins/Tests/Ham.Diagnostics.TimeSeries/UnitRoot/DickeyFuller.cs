namespace Ham.Diagnostics.TimeSeries;

internal sealed class DickeyFuller : ISampleDiagnostic
{
    private const int FewRows = 20;
    private static readonly string[] Terms = ["none", "constant", "trend"];

    public string Name => "dickey-fuller";

    public string Description => "Tests the log fundamental for a unit root";

    public IReadOnlyList<OptionSpec> Options { get; } =
    [
        OptionSpec.Choice("deterministic", Terms, "The deterministic terms; trend includes a constant"),
        OptionSpec.Count("lags", null, 0, 200, "Lagged differences (default 0), or with aic or bic the most to try (default 12 (T/100)^(1/4))"),
        OptionSpec.Choice("lag-selection", ["fixed", "aic", "bic"], "How the number of lags is chosen"),
    ];

    public Findings Run(Sample sample, IReadOnlyList<Fit> fits, OptionValues options, WorkContext context)
    {
        if (!sample.HasFundamental)
        {
            return new Findings { NotApplicable = "The data has no fundamental to test." };
        }

        var asked = (Deterministic)Array.IndexOf(Terms, options.Choice("deterministic"));
        Deterministic[] cases = sample.IsDetrended && asked != Deterministic.Trend ? [asked, Deterministic.Trend] : [asked];
        try
        {
            return Describe(sample, [.. cases.Select(terms => (terms, Regress(sample, terms, options, context.Cancellation)))]);
        }
        catch (HamException exception)
        {
            return new Findings { NotApplicable = exception.Message };
        }
    }

    private static UnitRootRegression Regress(Sample sample, Deterministic terms, OptionValues options, CancellationToken cancellation)
    {
        var (selection, lags) = (options.Choice("lag-selection"), options.Has("lags") ? options.Count("lags") : (int?)null);
        var schwert = Math.Min((int)Math.Ceiling(12 * Math.Pow(sample.Length / 100.0, 0.25)), (sample.Length / 2) - (int)terms - 2);
        return selection == "fixed"
            ? UnitRootRegression.Fit(sample.Fundamental, terms, lags ?? 0, cancellation: cancellation)
            : UnitRootRegression.Select(sample.Fundamental, terms, lags ?? Math.Max(0, schwert), schwarz: selection == "bic", cancellation);
    }

    private static Findings Describe(Sample sample, (Deterministic Terms, UnitRootRegression Fit)[] cases)
    {
        var warnings = new List<Warning>();
        if (cases.Length > 1)
        {
            warnings.Add(new("detrended-series", "The series was detrended first, so this p-value and critical value do not apply. Read the trend row.") { Parameters = [Terms[(int)cases[0].Terms]] });
        }

        if (cases[0].Fit.Observations < FewRows)
        {
            warnings.Add(new("few-observations", $"The p-values are asymptotic, and {sample.Length} rows are too few to rely on them. Use a longer sample."));
        }

        var rows = cases.Select(test => new Cell[]
        {
            Terms[(int)test.Terms], test.Fit.Statistic, MacKinnon.PValue(test.Fit.Statistic, test.Terms),
            MacKinnon.CriticalValueAt5Percent(test.Terms, test.Fit.Observations), test.Fit.Lags, test.Fit.Observations,
        });
        var table = new Table("unit-root", "Dickey-Fuller test of the log fundamental", ["terms", "statistic", "p-value", "5% critical value", "lags", "rows"], [.. rows])
        {
            Notes = ["The null hypothesis is a unit root, as the Shi-Zheng models assume. The p-values and critical values are MacKinnon's."],
        };
        return new Findings { Tables = [table], Warnings = warnings };
    }
}
