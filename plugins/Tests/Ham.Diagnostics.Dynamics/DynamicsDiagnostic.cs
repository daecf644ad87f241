namespace Ham.Diagnostics.Dynamics;

/// <summary>The fate of the path that starts with a shock to the log price.</summary>
internal sealed record Trial(double Shock, Fate Fate);

/// <summary>What a model does with its noise off and its fundamental still.</summary>
internal sealed class DynamicsDiagnostic : IFitDiagnostic, IDynamicsDiagnostic
{
    private const int MainStretch = 1 << 17, OtherStretch = 1 << 13;

    /// <summary>Shocks that show whether the outcome depends on the start.</summary>
    private static readonly double[] OtherShocks = [0.0001, -0.0001, 0.01, -0.01, 0.03, -0.03, 0.1, -0.1, 0.3, -0.3];

    private const double AfterTrials = 0.1, AfterAxis = 0.25, AfterSweep = 0.7, AfterChanges = 0.85;

    public string Name => "dynamics";

    public string Description => "The model without noise: steady states, cycles or chaos, the Lyapunov exponent and a bifurcation diagram";

    public bool TakesAnyData => true;

    public IReadOnlyList<OptionSpec> Options { get; } =
    [
        OptionSpec.Text("vary", null, "The parameter of the bifurcation diagram; by default, the one along which the motion changes most"),
        OptionSpec.Number("lower", null, double.MinValue, double.MaxValue, "Where the diagram starts; by default, the lower bound of vary"),
        OptionSpec.Number("upper", null, double.MinValue, double.MaxValue, "Where the diagram ends; by default, the upper bound of vary"),
    ];

    public string? Refuse(EstimationProblem problem, OptionValues options)
    {
        var point = new SkeletonRequest { Theta = [], Options = problem.Model.Options };
        return Refuse(Request(problem.Model, point, options));
    }

    public Findings Run(Fit fit, OptionValues options, WorkContext context)
    {
        var (model, sample) = (fit.Problem.Model, fit.Problem.Sample);
        var point = new SkeletonRequest
        {
            Theta = model.Expand([.. fit.Estimate.Values]),
            Options = model.Options,
            MovingAverage = sample.MovingAverage,
            Conventions = sample.Conventions,
            Data = sample,
        };
        return Analyse(Request(model, point, options), "the estimate", context).Findings;
    }

    public ModelDynamics Analyse(DynamicsRequest request, WorkContext context) => Refuse(request) is { } reason
        ? throw new HamException($"Cannot study the dynamics: {reason}.")
        : Analyse(request, "the given value", context);

    private static DynamicsRequest Request(ConfiguredModel model, SkeletonRequest point, OptionValues options) => new(model, point)
    {
        Vary = options.Has("vary") ? options.Text("vary") : null,
        Lower = options.Has("lower") ? options.Number("lower") : null,
        Upper = options.Has("upper") ? options.Number("upper") : null,
    };

    private static string? Refuse(DynamicsRequest request)
    {
        var (model, parameters) = (request.Model.Model, request.Model.AllParameters);
        if (request.Model.Parts.Skeleton.WhyNot() is { } reason)
        {
            return reason;
        }

        if (request.Vary is null)
        {
            return (request.Lower ?? request.Upper) is null ? null : "a range needs vary, to name its parameter";
        }

        if (parameters.FirstOrDefault(parameter => parameter.Name == request.Vary) is not { } varied)
        {
            return $"model '{model.Name}' has no parameter '{request.Vary}' to vary; it has {string.Join(", ", parameters.Select(p => p.Name))}";
        }

        var (lower, upper) = (request.Lower ?? varied.Lower, request.Upper ?? varied.Upper);
        var isOrdered = (varied with { Lower = lower, Upper = upper }).HasValidBounds;
        return isOrdered ? null : $"the range of {varied.Name}, {lower} to {upper}, must have its lower end first";
    }

    /// <summary>A panel is studied in one group: that of the varied parameter if it has one, and otherwise the first.</summary>
    private static (DynamicsRequest Request, string[] Notes) InOneGroup(DynamicsRequest request)
    {
        if (request.Point.Data is not { IsPanel: true } panel)
        {
            return (request, []);
        }

        var all = request.Model.AllParameters;
        var name = all.FirstOrDefault(parameter => parameter.Name == request.Vary)?.Group;
        var group = panel.Groups.FirstOrDefault(candidate => candidate.Name == name) ?? panel.Groups[0];
        int[] own = [.. Enumerable.Range(0, all.Count).Where(j => all[j].Group is null || all[j].Group == group.Name)];
        var model = new ConfiguredModel(request.Model.Model, request.Model.Options, [.. own.Select(j => all[j])], new Dictionary<string, double>());
        var point = request.Point with { Theta = [.. own.Select(j => request.Point.Theta[j])], Data = group.Rows };
        return (request with { Model = model, Point = point }, [$"First values, and any parameters by group, are those of group '{group.Name}'."]);
    }

    private static ModelDynamics Analyse(DynamicsRequest asked, string markLabel, WorkContext context)
    {
        var (request, onGroup) = InOneGroup(asked);
        var family = new Family(request.Model, request.Point);
        WorkContext Stage(double from, double to) => context.Watched(share => context.Report(from + ((to - from) * share)));
        var trials = RunTrials(family, Stage(0, AfterTrials));
        var fate = trials[0].Fate;
        if (fate is { IsUndefined: true, Periods: 1 })
        {
            throw new HamException(
                $"Without noise, model '{request.Model.Model.Name}' gives no number in its first period. "
                + "Look for the root or the log of a negative number, or a division by a return or a variance, which start at zero.");
        }

        var map = family.AtPoint();
        var rests = SteadyStates.Find(map, trials.Select(trial => trial.Fate.End), context.Cancellation);
        var axis = ChooseAxis(family, request, Stage(AfterTrials, AfterAxis));
        var sweep = axis is null ? null : Sweep.Run(family, axis, Stage(AfterAxis, AfterSweep));
        var dynamics = new ModelDynamics
        {
            Attractor = fate.Name,
            Period = fate.Period,
            Lyapunov = double.IsFinite(fate.Exponent) ? fate.Exponent : null,
            Variable = map.Variable,
            SteadyStates = rests.ConvertAll(rest => new SteadyState(rest.Value, rest.IsStable, rest.Eigenvalues, map.Named(rest.State))),
            Varied = axis?.Name,
            StabilityChanges = sweep is null ? [] : Bifurcations.Find(family, sweep, Stage(AfterSweep, AfterChanges)),
        };
        var drawn = request.Upper is null ? sweep?.Trimmed(family, Stage(AfterChanges, 1)) : sweep;
        var findings = new Findings
        {
            Answer = Answer.Of(fate, map.Variable),
            Tables = DynamicsTables.Of(dynamics, map, trials[0], sweep, [.. family.Notes, .. onGroup]),
            Figures = drawn is null ? [] : DynamicsFigures.Of(drawn, map, markLabel),
            Warnings = [.. DynamicsWarnings.Of(trials, rests, map, request.Point.Data)],
        };
        return dynamics with { Findings = findings };
    }

    /// <summary>The main path, and then the others from the smallest shock.</summary>
    private static Trial[] RunTrials(Family family, WorkContext context)
    {
        double[] shocks = [.. OtherShocks.Prepend(Settling.MainShock(family.AtPoint())).Distinct()];
        var trials = new Trial[shocks.Length];
        context.ForReported(shocks.Length, index =>
        {
            var fate = Settling.Follow(family.AtPoint(), shocks[index], index == 0 ? MainStretch : OtherStretch, context.Cancellation);
            trials[index] = new Trial(shocks[index], fate);
        });
        return trials;
    }

    private static Axis? ChooseAxis(Family family, DynamicsRequest request, WorkContext context)
    {
        if (request.Vary is null)
        {
            return Sweep.Choose(family, context);
        }

        var axis = Axis.Of(family, family.Parameters.ToList().FindIndex(parameter => parameter.Name == request.Vary));
        var (lower, upper) = (request.Lower ?? axis.Lower, request.Upper ?? axis.Upper);

        // One given end may lie beyond the end that stands in for an infinite bound.
        var length = axis.Upper - axis.Lower;
        return lower < upper ? axis with { Lower = lower, Upper = upper }
            : request.Upper is null ? axis with { Lower = lower, Upper = lower + length }
            : axis with { Lower = upper - length, Upper = upper };
    }
}
