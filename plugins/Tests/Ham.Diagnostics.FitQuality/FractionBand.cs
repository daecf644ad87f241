using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Ham.Diagnostics.FitQuality;

internal sealed class FractionBand : IFitDiagnostic
{
    public string Name => "fraction-band";

    public string Description => "A pointwise band around the fitted fraction, by the model's parametric bootstrap";

    public IReadOnlyList<OptionSpec> Options { get; } =
    [
        OptionSpec.Count("draws", 199, 9, 100_000, "The number of bootstrap draws"),
        OptionSpec.Number("level", 0.9, 0.5, 0.999, "The band's coverage"),
        OptionSpec.Count("searches", 5, 1, 1000, "Searches for each draw, which start from the fit's lowest minima"),
    ];

    public string? Refuse(EstimationProblem problem, OptionValues options) =>
        problem.Model.Parts.Fitted.Exists && problem.Model.CreateReturns(problem.Sample).FractionName is not null ? null : "the model has no fraction";

    public Findings Run(Fit fit, OptionValues options, WorkContext context)
    {
        // A model's bootstrap redraws what its equation is fed, which an estimator of the returns alone never reads.
        var bootstrap = fit.Problem.Model.Parts.Resampler.Exists && !fit.Estimator.UsesReturnsAlone;
        fit = bootstrap ? fit : HoldUnestimated(fit);
        var (model, sample, fitted) = (fit.Problem.Model, fit.Problem.Sample, fit.Series!.Fraction!);
        if (!fitted.Where(double.IsFinite).Distinct().Skip(1).Any())
        {
            return new Findings { NotApplicable = "The fraction is constant." };
        }

        if (model.Parameters.Count == 0)
        {
            return new Findings { NotApplicable = "No parameter is estimated, so the fraction has no sampling error." };
        }

        if (!bootstrap && !Enumerable.Range(0, model.Parameters.Count).All(j => double.IsFinite(fit.Estimate.StandardError(j))))
        {
            return new Findings { NotApplicable = "The model has no bootstrap, and the fit has no covariance to draw from." };
        }

        var paths = new IReadOnlyList<double>?[options.Count("draws")];
        context.For(paths.Length, draw =>
        {
            var part = context.Part($"draw {draw}");
            var theta = bootstrap ? Reestimate(fit, options.Count("searches"), part) : DrawNormal(fit, part.Random("normal"));
            var path = theta is null ? null : FittedSeries.Of(model, sample, theta).Fraction;
            var hasNewGap = path?.Where((share, t) => double.IsNaN(share) && !double.IsNaN(fitted[t])).Any() == true;
            paths[draw] = hasNewGap ? null : path;
        });
        var method = bootstrap ? "parametric bootstrap" : "normal draws of the estimate";
        return Summarise(sample, [.. paths.OfType<IReadOnlyList<double>>()], paths.Length, options.Number("level"), method, context.Cancellation);
    }

    /// <summary>A parameter that has kept its starting value has no variance to draw from, and is as good as fixed.</summary>
    private static Fit HoldUnestimated(Fit fit)
    {
        var kept = fit.Estimate.Warnings.Where(warning => warning.Code == OmittedParameters.NotEstimated).SelectMany(warning => warning.Parameters);
        var parameters = fit.Problem.Model.Parameters;
        return OmittedParameters.Hold(fit, [.. Enumerable.Range(0, parameters.Count).Where(j => kept.Contains(parameters[j].Name))]);
    }

    private static IReadOnlyList<double>? Reestimate(Fit fit, int searches, WorkContext context)
    {
        var model = fit.Problem.Model;
        var resampled = model.Parts.Resampler.Create(fit.Problem.Sample, model.Expand([.. fit.Estimate.Values]), context.Random("resample"));
        try
        {
            return fit.Estimator.Estimate(fit.Warm(searches) with { Sample = resampled }, context) is { Status: FitStatus.Ok } estimate ? estimate.Values : null;
        }
        catch (HamException)
        {
            return null;
        }
    }

    /// <summary>A draw from the estimate's asymptotic distribution, moved inside the bounds (Krinsky and Robb 1986).</summary>
    private static double[] DrawNormal(Fit fit, SeededRandom random)
    {
        var (estimate, parameters) = (fit.Estimate, fit.Problem.Model.Parameters);
        var eigen = Matrix<double>.Build.DenseOfRows(estimate.Covariance).Evd(Symmetricity.Symmetric);
        var shock = eigen.EigenVectors * Vector<double>.Build.Dense(parameters.Count, j => Math.Sqrt(Math.Max(0, eigen.D[j, j])) * random.NextNormal());
        return [.. parameters.Select((p, j) => Math.Clamp(estimate.Values[j] + shock[j], p.Lower, p.Upper))];
    }

    private static Findings Summarise(
        Sample sample, List<IReadOnlyList<double>> paths, int draws, double level, string method, CancellationToken cancellation)
    {
        if (paths.Count == 0)
        {
            return new Findings { NotApplicable = $"None of the {draws} draws gave an estimate." };
        }

        // With 199 draws, this definition makes the 5% and 95% quantiles the 10th and the 190th.
        var (lower, upper) = (new double[sample.Length], new double[sample.Length]);
        for (var t = 0; t < sample.Length; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            var fractions = paths.ConvertAll(path => path[t]);
            lower[t] = fractions.QuantileCustom((1 - level) / 2, QuantileDefinition.R6);
            upper[t] = fractions.QuantileCustom((1 + level) / 2, QuantileDefinition.R6);
        }

        double[] widths = [.. upper.Zip(lower, (high, low) => high - low).Where(double.IsFinite)];
        var band = new Layer(LayerKind.Band, $"{100 * level:0.#}% band", Figure.Days(sample.Dates), lower) { Upper = upper };
        var failed = draws - paths.Count;
        return new Findings
        {
            Tables = [new("band", "The band around the fraction", ["method", "draws", "failed", "mean width", "greatest width"], [[method, draws, failed, widths.Average(), widths.Max()]])],
            Figures = [new(Figure.Fraction, $"Band: pointwise, by {method}", [band]) { IsOverlay = true }],
            Warnings = failed == 0 ? [] : [new("failed-draws", $"{failed} of {draws} draws gave no estimate and are left out, so the band may be too narrow.")],
        };
    }
}
