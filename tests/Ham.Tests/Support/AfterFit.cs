using System.Collections.Immutable;

namespace Ham.Tests;

/// <summary>Runs a fit's diagnostics in this process, and reads their tidy tables.</summary>
internal static class AfterFit
{
    public static string Example(string file) => Path.Combine(Files.Root, "examples", file);

    /// <summary>A study's entry for a model file's text.</summary>
    public static string Entry(string text) => $"{{name: m, source: {System.Text.Json.JsonSerializer.Serialize(text)}}}";

    /// <summary>A fit at given values, or at the typical ones, with no standard errors.</summary>
    public static Fit At(EstimationProblem problem, params double[] theta) => new()
    {
        Label = "m",
        Estimator = SystemFits.Estimator("ml"),
        Problem = problem,
        Estimate = new Estimate { Values = theta.Length > 0 ? theta : [.. problem.Model.Parameters.Select(parameter => parameter.Typical)] },
    };

    public static Fit At(string text, Sample sample, params double[] theta) => At(SystemFits.Problem(text, sample, "ml"), theta);

    /// <summary>Yearly rows of some series.</summary>
    public static Sample Rows(params (string Name, double[] Values)[] series) => Samples.OfSeries(
        [.. series[0].Values.Select((_, t) => new DateOnly(1900, 1, 1).AddYears(t))],
        series.ToDictionary(one => one.Name, one => one.Values.ToImmutableArray()));

    public static string? Refusal(this Fit fit, string name, params (string Name, object Value)[] options) =>
        Diagnostic(name).Refuse(fit.Problem, Options(name, options));

    public static Findings Run(this Fit fit, string name, params (string Name, object Value)[] options)
    {
        Assert.Null(fit.Refusal(name, options));
        var findings = Diagnostic(name).Run(fit, Options(name, options), Studies.Context);
        PluginOutput.Check(findings);
        return findings;
    }

    /// <summary>One column of the first table, in the rows of one series and, for a response, of one shock. An empty cell is NaN.</summary>
    public static double[] Column(this Findings findings, string column, string series, string? shock = null)
    {
        var (table, names) = (findings.Tables[0], findings.Tables[0].Columns.ToList());
        var rows = table.Rows.Where(row => row[names.IndexOf("series")].Text == series && (shock is null || row[0].Text == shock)).ToList();
        Assert.NotEmpty(rows);
        return [.. rows.Select(row => row[names.IndexOf(column)].Number ?? double.NaN)];
    }

    private static IFitDiagnostic Diagnostic(string name) => (IFitDiagnostic)Studies.Catalog.All<IDiagnostic>().Single(one => one.Name == name);

    private static OptionValues Options(string name, (string Name, object Value)[] options) =>
        options.Aggregate(new OptionValues(Diagnostic(name).Options), (values, one) => values.With(one.Name, one.Value));
}
