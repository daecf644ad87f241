namespace Ham.Diagnostics.Robustness;

/// <summary>For each parameter, the values that the <see cref="SubsetTest"/> does not reject.</summary>
internal sealed class SubsetIntervals : IFitDiagnostic, IIntervalMethod
{
    public string Name => "subset-intervals";

    public string Description => "Confidence sets for one parameter at a time that stay near their level under weak identification";

    public bool TakesAnyData => true;

    public IReadOnlyList<OptionSpec> Options { get; } =
    [
        OptionSpec.Number("level", 0.95, 0.5, 0.9999, "The confidence level"),
        OptionSpec.Count("grid", 41, 5, 2001, "Evenly spaced points over each parameter's bounds"),
        OptionSpec.Count("searches", 4, 0, 1000, "Random starts at each point, besides those from its neighbours and the fit's minima"),
        MomentProfiler.Quick,
    ];

    public string? Refuse(EstimationProblem problem, OptionValues options) => Cue.Refuse(problem);

    public bool Covers(Fit fit, int parameter, double value, OptionValues options, WorkContext context) =>
        Locate(fit, parameter, options) is var (profiler, place) && profiler.Covers(place, value, context);

    public double Length(Fit fit, int parameter, OptionValues options, WorkContext context) =>
        Locate(fit, parameter, options) is var (profiler, place) ? profiler.Scan(place, context).Length : double.NaN;

    public Findings Run(Fit fit, OptionValues options, WorkContext context)
    {
        if (RefuseFit(fit) is { } refusal)
        {
            return new Findings { NotApplicable = refusal };
        }

        var inMoments = OmittedParameters.HoldOutsideMoments(fit);
        var test = TestOf(inMoments);
        if ((test.Obstacle ?? MomentProfiler.FindObstacle(inMoments)) is { } obstacle)
        {
            return new Findings { NotApplicable = obstacle };
        }

        var critical = test.Critical(options.Number("level"));
        var note = $"A subset set holds each value at which J, minimised over the other parameters, is at most {critical:F2}, "
            + $"from F({test.Restrictions}, {test.DenominatorDf:0.#}). A set also shrinks as the model nears rejection, so read it beside J.";
        return new SetReport("subset", note).Describe(fit, inMoments, new MomentProfiler(inMoments, options, _ => critical), options, context);
    }

    private static string? RefuseFit(Fit fit)
    {
        if (fit.Estimator is IProfilingEstimator)
        {
            return $"Subset sets rest on the model's own moments, which {fit.Estimator.Name} does not use. Use robust-intervals.";
        }

        return Cue.Refuse(fit.Problem) is { } refusal ? $"Refused: {refusal}." : null;
    }

    private static SubsetTest TestOf(Fit inMoments) => SubsetTest.Of(new Cue(inMoments), inMoments.Problem.Model.Parameters.Count);

    /// <summary>A profiler of the parameters that the moments have, and this one's place among them; null if it has no set.</summary>
    private static (MomentProfiler Profiler, int Place)? Locate(Fit fit, int parameter, OptionValues options)
    {
        if (RefuseFit(fit) is { } refusal)
        {
            throw new HamException(refusal);
        }

        var inMoments = OmittedParameters.HoldOutsideMoments(fit);
        var name = fit.Problem.Model.Parameters[parameter].Name;
        var place = inMoments.Problem.Model.Parameters.ToList().FindIndex(kept => kept.Name == name);
        if (place < 0)
        {
            return null;
        }

        var test = TestOf(inMoments);
        return test.Obstacle is { } obstacle
            ? throw new HamException(obstacle)
            : (new MomentProfiler(inMoments, options, _ => test.Critical(options.Number("level"))), place);
    }
}
