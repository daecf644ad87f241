namespace Ham.Diagnostics.Robustness;

/// <summary>For each parameter, the values that the likelihood ratio test does not reject (Venzon and Moolgavkar 1988).</summary>
internal sealed class ProfileIntervals : IFitDiagnostic, IIntervalMethod
{
    /// <summary>A profile that falls by more than this has found a better optimum, and not the search's rounding.</summary>
    private const double Improvement = 0.01;

    /// <summary>An end that moves by this share of Wald's half width is worth a sentence.</summary>
    private const double NotableShift = 0.25;

    public string Name => "profile";

    public string Description => "Likelihood-ratio intervals for ml and nls, which follow a skewed or flat likelihood where Wald's do not";

    public bool TakesAnyData => true;

    public IReadOnlyList<OptionSpec> Options { get; } =
    [
        OptionSpec.Number("level", 0.95, 0.5, 0.9999, "The confidence level"),
        OptionSpec.Text("parameters", null, "The parameters to profile (default: all but a group's own)"),
        OptionSpec.Count("grid", 11, 2, 2001, "Evenly spaced points over each parameter's bounds, besides those near the estimate"),
        OptionSpec.Count("searches", 4, 0, 1000, "Random starts at a point that would end an interval"),
    ];

    public string? Refuse(EstimationProblem problem, OptionValues options)
    {
        var free = problem.Model.Parameters;
        return Asked(options).FirstOrDefault(name => !free.Any(parameter => Restriction.IsCalled(parameter, name))) is { } unknown
            ? $"'parameters' has '{unknown}', which is no free parameter; {Restriction.Choices(free)}"
            : null;
    }

    public bool Covers(Fit fit, int parameter, double value, OptionValues options, WorkContext context) =>
        Require(fit, options).Covers(parameter, value, context);

    public double Length(Fit fit, int parameter, OptionValues options, WorkContext context) => Require(fit, options).Scan(parameter, context).Length;

    public Findings Run(Fit fit, OptionValues options, WorkContext context)
    {
        if (RefuseFit(fit) is { } refusal)
        {
            return new Findings { NotApplicable = refusal };
        }

        var places = Chosen(fit, options);
        if (places.Count == 0)
        {
            return new Findings { NotApplicable = "The criterion has no such free parameter. To profile a group's own, name it in 'parameters'." };
        }

        var (profiler, level) = (new RatioProfiler(fit, options), $"{100 * options.Number("level"):0.##}%");
        var z = Math.Sqrt(profiler.Critical);
        var traced = places.Zip(SetReport.ScanAll(profiler, places, context), (j, profile) => new Traced(profile, fit.Estimate.Values[j], z * fit.Estimate.StandardError(j))).ToList();
        var assumption = new RatioCriterion(fit).IsLeastSquares ? "errors of one variance, without serial correlation" : "the model's law";
        var table = new Table(Name, $"Likelihood-ratio intervals, at {level}", ["parameter", "lower", "upper", "estimate", "Wald lower", "Wald upper", "interval"], [.. traced.SelectMany(Rows)])
        {
            Notes =
            [
                $"An interval holds each value at which the statistic, with the other parameters estimated again, is at most {profiler.Critical:F2}. "
                + $"It assumes {assumption}. One that is open ends at the parameter's bound, or where the scan stopped short of an infinite one.",
            ],
        };
        return new Findings
        {
            Tables = [table],
            Figures = [.. traced.Select(one => SetReport.Plot(one.Profile, one.Estimate, profiler.Critical, level) with { YLabel = "likelihood ratio statistic" })],
            Warnings = [.. BetterOptimum(traced)],
            Answer = Conclude(traced, level),
        };
    }

    private static string[] Asked(OptionValues options) =>
        options.Has("parameters") ? options.Text("parameters").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) : [];

    private static string? RefuseFit(Fit fit)
    {
        if (!RatioCriterion.Serves(fit))
        {
            return "A profile needs a fit by maximum likelihood or least squares. For moments, use robust-intervals or subset-intervals.";
        }

        var criterion = new RatioCriterion(fit);
        return criterion.IsNoisy ? "A particle filter's likelihood is too noisy to profile. Use bayes, or std-errors: bootstrap."
            : !criterion.IsChiSquared ? "A sum of squares over several equations is no likelihood. Use ml."
            : null;
    }

    private static RatioProfiler Require(Fit fit, OptionValues options) => RefuseFit(fit) is { } refusal ? throw new HamException(refusal) : new(fit, options);

    /// <summary>A sum of squares is flat in a scale, which has no profile then.</summary>
    private static List<int> Chosen(Fit fit, OptionValues options)
    {
        var (model, asked) = (fit.Problem.Model, Asked(options));
        var all = Enumerable.Range(0, model.Parameters.Count);
        var outside = !new RatioCriterion(fit).IsLeastSquares ? []
            : model.Parts.Errors.Exists ? OmittedParameters.Of(model, model.CreateErrors(fit.Problem.Sample))
            : all.Where(j => model.Parameters[j].IsNoiseSd);
        bool IsAsked(Parameter parameter) => asked.Length == 0 ? parameter.Group is null : asked.Any(name => Restriction.IsCalled(parameter, name));
        return [.. all.Except(outside).Where(j => IsAsked(model.Parameters[j]))];
    }

    private static IEnumerable<Cell[]> Rows(Traced one)
    {
        var parameter = one.Profile.Parameter;
        var (lower, upper) = (Math.Max(parameter.Lower, one.Estimate - one.Margin), Math.Min(parameter.Upper, one.Estimate + one.Margin));
        return SetReport.Pieces(one.Profile).Select(Cell[] (piece) => [parameter.Name, piece[0], piece[1], one.Estimate, lower, upper, piece[2]]);
    }

    private static IEnumerable<Warning> BetterOptimum(List<Traced> traced)
    {
        var best = traced.MinBy(one => one.Profile.Criteria.Min())!.Profile;
        var (fall, value) = best.Criteria.Zip(best.Values).Min();
        return fall < -Improvement
            ? [new("better-optimum", $"At {best.Parameter.Name} = {value:G4} the statistic is {fall:F2}, so the fit is not at the best optimum, and these intervals are too wide. Fit again with more starts.")]
            : [];
    }

    private static string Conclude(List<Traced> traced, string level)
    {
        static string Span(Traced one) => $"{one.Profile.Parameter.Name} ({one.Profile.Pieces[0].Lower:G3} to {one.Profile.Pieces[^1].Upper:G3})";
        var unlike = traced.FindAll(one => one.Profile.Pieces.Count > 0 && !one.IsLikeWald);
        return unlike.Count == 0
            ? $"The {level} likelihood-ratio intervals are close to Wald's."
            : $"The {level} likelihood-ratio interval is unlike Wald's for {string.Join(", ", unlike.Select(Span))}.";
    }

    /// <param name="Margin">Half the width of Wald's interval.</param>
    private sealed record Traced(Profile Profile, double Estimate, double Margin)
    {
        public bool IsLikeWald => Profile.Pieces is [var (lower, upper)]
            && Math.Max(Math.Abs(Estimate - Margin - lower), Math.Abs(Estimate + Margin - upper)) <= NotableShift * Margin;
    }
}
