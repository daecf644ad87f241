namespace Ham.Diagnostics.FitQuality;

/// <summary>The uncertainty that the parameters leave in the fraction and in each output, along the data.</summary>
internal sealed class FractionBand : IFitDiagnostic
{
    public string Name => "fraction-band";

    public string Description => "A pointwise band around the fitted fraction and each output, from the posterior, a bootstrap or the estimate's law";

    public bool TakesAnyData => true;

    public IReadOnlyList<OptionSpec> Options { get; } =
    [
        OptionSpec.Count("draws", 199, 9, 100_000, "The number of draws of the parameters"),
        OptionSpec.Number("level", 0.9, 0.5, 0.999, "The band's coverage"),
        OptionSpec.Count("searches", 5, 1, 1000, "Searches for each draw of a model's own bootstrap, which start from the fit's lowest minima"),
    ];

    public string? Refuse(EstimationProblem problem, OptionValues options)
    {
        var (model, sample) = (problem.Model, problem.Sample);
        if (!model.Parts.Fitted.Serves(sample))
        {
            return "the model has no fraction or output that the data alone give; a filter's fit has the bands of its hidden paths";
        }

        var fitted = FittedSeries.Of(model, sample, [.. model.Parameters.Select(parameter => parameter.Typical)]);
        return SeriesOf(fitted).Count == 0 ? "the model has no fraction and no output" : null;
    }

    public Findings Run(Fit fit, OptionValues options, WorkContext context)
    {
        var (model, sample) = (fit.Problem.Model, fit.Problem.Sample);
        var fitted = FittedSeries.Of(model, sample, fit.Estimate.Values);
        var series = SeriesOf(fitted).FindAll(one => one.Values.Where(double.IsFinite).Distinct().Skip(1).Any());
        if (series.Count == 0)
        {
            return new Findings { NotApplicable = fitted.Outputs.Count == 0 ? "The fraction is constant." : "Each output is constant." };
        }

        if (model.Parameters.Count == 0)
        {
            return new Findings { NotApplicable = "No parameter is estimated, so the fraction and the outputs have no sampling error." };
        }

        // A model's bootstrap redraws what its equation is fed, which an estimator of the returns alone never reads.
        var refits = model.Parts.Resampler.Exists && !fit.Estimator.UsesReturnsAlone && fit.Estimate is { IsPosterior: false, Draws: null };
        var (sampler, count) = (ParameterSampler.Of(fit), options.Count("draws"));
        if (!refits && !sampler.Varies)
        {
            return new Findings { NotApplicable = "The model has no bootstrap, and the fit has no covariance to draw from." };
        }

        var drawn = refits ? null : sampler.Draw(count, context.Random("parameters"));
        var paths = new IReadOnlyList<double>[]?[count];
        context.For(count, draw =>
        {
            var theta = drawn?[draw] ?? Reestimate(fit, options.Count("searches"), context.Part($"draw {draw}"));
            paths[draw] = theta is null ? null : PathsAt(fit, theta, series);
        });

        var kept = paths.OfType<IReadOnlyList<double>[]>().ToList();
        if (kept.Count < 2)
        {
            return new Findings { NotApplicable = $"{(kept.Count == 0 ? "None" : "Only one")} of the {count} draws gave an estimate." };
        }

        var bands = series.Select((one, i) => OutputBand.Of(one.Name, one.Values, kept.ConvertAll(draw => draw[i]), options.Number("level"), context.Cancellation));
        var method = refits ? "parametric bootstrap" : fit.Estimate.Draws is { Count: > 0 } ? $"draws from {sampler.Source}" : "normal draws of the estimate";
        var report = new BandReport(sample, fitted.BurnIn, [.. bands], options.Number("level"), method);
        return report.Describe(count, count - kept.Count) with { Warnings = [.. Trouble(fit, count, count - kept.Count, refits ? [] : sampler.Held)] };
    }

    private static List<(string Name, IReadOnlyList<double> Values)> SeriesOf(FittedSeries fitted) =>
    [
        .. fitted.Fraction is { } fraction ? [(Figure.Fraction, fraction)] : Array.Empty<(string, IReadOnlyList<double>)>(),
        .. fitted.Outputs.Where(output => output.Key != Figure.Fraction || fitted.Fraction is null).Select(output => (output.Key, output.Value)),
    ];

    /// <summary>Null where a series has a gap that it has not at the estimate.</summary>
    private static IReadOnlyList<double>[]? PathsAt(Fit fit, IReadOnlyList<double> theta, List<(string Name, IReadOnlyList<double> Values)> series)
    {
        var all = SeriesOf(FittedSeries.Of(fit.Problem.Model, fit.Problem.Sample, theta)).ToDictionary();
        var hasNewGap = series.Exists(one => all[one.Name].Where((value, t) => !double.IsFinite(value) && double.IsFinite(one.Values[t])).Any());
        return hasNewGap ? null : [.. series.Select(one => all[one.Name])];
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

    private static IEnumerable<Warning> Trouble(Fit fit, int count, int failed, IReadOnlyList<string> held)
    {
        if (failed > 0)
        {
            yield return new(Refits.FailedDraws, $"{failed} of {count} draws gave no estimate or no path and are left out, so the band may be too narrow.");
        }

        // A parameter that has kept its starting value is as good as fixed, and the fit has said so.
        var unestimated = fit.Estimate.Warnings.Where(warning => warning.Code == OmittedParameters.NotEstimated).SelectMany(warning => warning.Parameters);
        if (held.Except(unestimated).ToList() is [_, ..] names)
        {
            yield return new("held-parameters", $"There is no standard error for {string.Join(", ", names)}, so the band leaves that uncertainty out.");
        }
    }
}
