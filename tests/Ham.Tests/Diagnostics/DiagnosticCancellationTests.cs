namespace Ham.Tests;

public class DiagnosticCancellationTests
{
    private const string AtTruth = $"{{name: full, noise: true, at: {{{Studies.NoisyDesign}}}}}";

    private static WorkContext Cancelled => new(1, 1, new CancellationToken(canceled: true));

    [Theory]
    [InlineData("dickey-fuller")]
    [InlineData("{name: dickey-fuller, lag-selection: aic}")]
    [InlineData("markov-switching")]
    [InlineData("fit-summary")]
    [InlineData("thin-set")]
    [InlineData("nested-test")]
    public void A_diagnostic_of_a_sample_stops(string entry)
    {
        var (diagnostic, options) = Bind<ISampleDiagnostic>(entry);
        var fit = Fit();

        Assert.Throws<OperationCanceledException>(() => diagnostic.Run(fit.Problem.Sample, [fit], options, Cancelled));
    }

    [Theory]
    [InlineData("kleibergen-paap")]
    [InlineData("fraction-band")]
    [InlineData("stylised-facts")]
    [InlineData("robust-intervals")]
    [InlineData("subset-intervals")]
    [InlineData("sensitivity")]
    public void A_diagnostic_of_a_fit_stops(string entry)
    {
        var (diagnostic, options) = Bind<IFitDiagnostic>(entry);
        var fit = Fit();

        Assert.Throws<OperationCanceledException>(() => diagnostic.Run(fit, options, Cancelled));
    }

    [Fact]
    public void A_line_search_stops_before_its_next_evaluation()
    {
        using var source = new CancellationTokenSource();
        var objective = new CancelsAtFirstStep(source);

        Assert.Throws<OperationCanceledException>(() => new BoundedMinimizer([new("x", -1, 1)]).Minimize(objective, [0], source.Token));

        Assert.Equal(2, objective.Evaluations);
    }

    private static (T Diagnostic, OptionValues Options) Bind<T>(string entry)
    {
        var bound = Studies.Bind($"{{models: [full], estimators: [xmm], diagnostics: [{entry}]}}").Samples[0].Diagnostics[0];
        return ((T)bound.Diagnostic, bound.Options);
    }

    private static Fit Fit() => Studies.Task(AtTruth, "{detrend: none}").Restore(Studies.Fit(AtTruth, "xmm", "{detrend: none}"))!;

    /// <summary>It has a value only at the start, so a line search keeps stepping back.</summary>
    private sealed class CancelsAtFirstStep(CancellationTokenSource source) : IObjective
    {
        public int Evaluations { get; private set; }

        public double Value(ReadOnlySpan<double> theta)
        {
            if (++Evaluations == 1)
            {
                return 0;
            }

            source.Cancel();
            return double.PositiveInfinity;
        }

        public void Gradient(ReadOnlySpan<double> theta, Span<double> gradient) => gradient[0] = 1;
    }
}
