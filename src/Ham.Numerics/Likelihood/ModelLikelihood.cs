using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>
/// A model's likelihood on one sample, by the best way that it has or by the filter that was asked for: exact rows, the Kalman filter
/// or particles. Any number of threads may use it.
/// </summary>
public sealed class ModelLikelihood
{
    private readonly Sample sample;
    private readonly string asked;
    private readonly int? particles;

    private ModelLikelihood(ConfiguredModel model, Sample sample, string asked, int? particles)
    {
        (this.sample, this.asked, this.particles) = (sample, asked, particles);
        Filter = model.Parts.LogDensity.Serves(sample) ? null : Choose(model.Parts);
        Model = Filter switch
        {
            Filters.Kalman => model.WithParts(parts => KalmanDensity.InPlaceOfDensity(parts, sample, model.AllParameters)),
            Filters.Guided => model.WithParts(parts => parts with { Particles = parts.GuidedParticles }),
            _ => model,
        };
    }

    /// <summary>One of <see cref="Filters.All"/>; null where nothing is hidden.</summary>
    public string? Filter { get; }

    /// <summary>Whether it is estimated by particles, and so has a Monte Carlo error and no gradient.</summary>
    public bool IsNoisy => Filter is Filters.Guided or Filters.Bootstrap;

    /// <summary>The model with the chosen filter as its log density, or as its particles: the one to give to <see cref="Likelihoods"/> and the like.</summary>
    public ConfiguredModel Model { get; }

    /// <summary>The rows that count, after any burn-in.</summary>
    public int Rows => Likelihoods.Rows(Model, sample);

    /// <summary>Where to look for the cause of a fit that has no estimate; null outside a fit.</summary>
    private Func<IReadOnlyList<double>>? FirstPoint { get; init; }

    /// <summary>By the best way that the model has.</summary>
    public static ModelLikelihood Of(ConfiguredModel model, Sample sample) => new(model, sample, Filters.Auto, particles: null);

    /// <summary>As the problem's options ask, where its estimator declares <see cref="Filters.Option"/> or <see cref="FilterLikelihood.Option"/>.</summary>
    public static ModelLikelihood Of(EstimationProblem problem) => new(
        problem.Model,
        problem.Sample,
        problem.Options.All.GetValueOrDefault(Filters.Name) as string ?? Filters.Auto,
        problem.Options.All.GetValueOrDefault(Likelihoods.Particles) as int?)
    {
        FirstPoint = () => problem.At ?? MultiStart.Centre(problem),
    };

    /// <summary>By the filter that a fit used.</summary>
    public static ModelLikelihood Of(Fit fit) => Of(fit, fit.Problem.Sample);

    /// <summary>By the filter that a fit used, on another sample.</summary>
    public static ModelLikelihood Of(Fit fit, Sample sample)
    {
        var particles = fit.Estimate.Tuning.TryGetValue(Likelihoods.Particles, out var used) ? (int)used : (int?)null;
        var filter = fit.Estimate.Choices.GetValueOrDefault(Filters.Name) ?? (particles is null ? Filters.Auto : Filters.Bootstrap);
        return new(fit.Problem.Model, sample, filter, particles);
    }

    /// <summary>What the model lacks for a likelihood under any options; null if nothing.</summary>
    public static string? RefuseModel(IModel model) => HasFilter(ModelParts.Of(model)) ? null : Likelihoods.RefuseModel(model);

    /// <summary>Why the model, as it is configured, has no likelihood; null if it has.</summary>
    public static string? Refuse(ConfiguredModel model) => HasFilter(model.Parts) ? null : Likelihoods.Refuse(model);

    /// <summary>Why a problem cannot be estimated by its likelihood; null if it can.</summary>
    public static string? Refuse(EstimationProblem problem)
    {
        var likelihood = Of(problem);
        return likelihood.Filter is { } filter && Filters.WhyNot(filter, problem.Model.Parts, problem.Sample) is { } reason
            ? $"the {filter} filter does not apply: {reason.TrimEnd('.')}; leave '{Filters.Name}' at {Filters.Auto}"
            : Likelihoods.Refuse(likelihood.Posed(problem));
    }

    /// <summary>The problem with <see cref="Model"/> for its model, as a search or a sampler should get it.</summary>
    public EstimationProblem Posed(EstimationProblem problem) => problem with
    {
        Model = Model,
        Options = Filter == Filters.Kalman && particles is not null ? problem.Options.With(Likelihoods.Particles, null) : problem.Options,
    };

    /// <summary>One series, each row's log density, of a likelihood that is not noisy. It belongs to one thread.</summary>
    public IDifferentiableMoments CreateLogDensity() => Likelihoods.CreateLogDensity(Model, sample);

    /// <summary>Each row's log density, with NaN in the burn-in. With a filter, also its forecast of each return.</summary>
    public (double[] LogDensity, double[]? Forecast) ByRow(IReadOnlyList<double> theta, WorkContext context, int? particleCount = null)
    {
        var (logDensity, forecast) = Likelihoods.ByRow(Model, sample, theta, particleCount ?? particles, context);
        return (logDensity, Filter == Filters.Kalman && Model.Parts.IsMarket ? KalmanReport.Forecast(Model, sample, theta) : forecast);
    }

    /// <summary>The estimate with the filter's name, the Kalman filter's paths, and a warning for a setting that did nothing.</summary>
    public Estimate AddTo(Estimate estimate)
    {
        estimate = Filter == Filters.Kalman ? KalmanReport.AddTo(estimate, Model, sample, FirstPoint) : estimate;
        var choices = Filter is null ? estimate.Choices : new Dictionary<string, string>(estimate.Choices) { [Filters.Name] = Filter };
        return estimate with { Choices = choices, Warnings = [.. estimate.Warnings, .. IdleSettings()] };
    }

    private static bool HasFilter(ModelParts parts) => Filters.All.Any(filter => Filters.WhyNot(filter, parts) is null);

    private string? Choose(ModelParts parts)
    {
        var able = Filters.All.Where(filter => Filters.WhyNot(filter, parts, sample) is null).ToList();
        if (able.Count == 0)
        {
            return null;
        }

        return asked != Filters.Auto ? asked : able.Find(filter => particles is null || filter != Filters.Kalman) ?? able[0];
    }

    private IEnumerable<Warning> IdleSettings()
    {
        static Warning Idle(string setting, string reason) =>
            new(WarningCodes.NoEffect, $"The setting '{setting}' has no effect here, because {reason}. The result is the same without it.");
        if (Filter is null && asked != Filters.Auto)
        {
            yield return Idle(Filters.Name, "the model has no hidden variable");
        }

        if (Filter == Filters.Kalman && particles is not null)
        {
            yield return Idle(Likelihoods.Particles, "the Kalman filter is exact");
        }
    }
}
