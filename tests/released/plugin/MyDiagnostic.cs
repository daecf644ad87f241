using Ham.Abstractions;
using Ham.Numerics;

/// <summary>The autocorrelations of a fit's errors. Ham draws the table and the figure in every report.</summary>
public sealed class MyDiagnostic : IFitDiagnostic
{
    public string Name => "my-diagnostic";

    public string Description => "The autocorrelations of the errors r - R";

    public IReadOnlyList<OptionSpec> Options => [OptionSpec.Count("lags", 6, 1, 60, "The number of lags")];

    public string? Refuse(EstimationProblem problem, OptionValues options) =>
        problem.Model.Model is IReturnModel ? null : "the model has no equation for the return";

    public Findings Run(Fit fit, OptionValues options, WorkContext context)
    {
        double[] errors = [.. fit.Problem.Sample.Return.Zip(fit.Series!.Return, (real, model) => real - model).Skip(fit.Series.BurnIn)];
        double[] lags = [.. Enumerable.Range(1, Math.Min(options.Count("lags"), errors.Length / 2))];
        double[] correlations = [.. lags.Select(lag => Descriptive.Correlation(errors.AsSpan((int)lag), errors.AsSpan(..^(int)lag)))];
        return new Findings
        {
            Tables = [new("autocorrelations", "Autocorrelations of the errors", ["lag", "autocorrelation"], [.. lags.Zip(correlations, (lag, value) => new Cell[] { lag, value })])],
            Figures = [new("autocorrelations", "Autocorrelations of the errors", [new(LayerKind.Points, "autocorrelation", lags, correlations)]) { XLabel = "lag" }],
        };
    }
}
