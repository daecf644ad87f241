using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>Which models have a likelihood, and how it is had: from their own density, from normal noise on their return, or by a filter.</summary>
public static class Likelihoods
{
    /// <summary>The name of the option, and of the tuning constant, for a filter's particles.</summary>
    public const string Particles = "particles";

    /// <summary>The tuning constant that holds the noise's standard deviation, where that is no parameter of the model.</summary>
    public const string NoiseSd = "noise-sd";

    private const string NoDensity = "the model has no density; give its market a law, as in r ~ normal(...), or use simulated moments";

    /// <summary>What the model lacks for a likelihood under any options; null if nothing.</summary>
    public static string? RefuseModel(IModel model)
    {
        var configured = new ConfiguredModel(model, new OptionValues(model.Options));
        return NoiseFlag(configured) is null ? Refuse(configured) : null;
    }

    /// <summary>Why the model, as it is configured, has no likelihood; null if it has.</summary>
    public static string? Refuse(ConfiguredModel model)
    {
        var parts = model.Parts;
        if (HasOwnDensity(parts) || parts.HasNormalNoise || (parts.Fitted.Exists && HasNoiseSd(model.AllParameters)))
        {
            return null;
        }

        var absence = parts.IsMarket ? NoDensity : parts.LogDensity.WhyNot();
        return NoiseFlag(model) is { } flag ? $"the model has no noise, and so no density; set its option {flag} to true" : absence;
    }

    /// <summary>Why a problem cannot be estimated by its likelihood; null if it can.</summary>
    public static string? Refuse(EstimationProblem problem)
    {
        const int CellsPerParameter = 3;
        if (Refuse(problem.Model) is { } refusal)
        {
            return refusal;
        }

        var parts = problem.Model.Parts;
        if (parts.LogDensity.Exists && !IsFiltered(problem.Model, problem.Sample) && parts.LogDensity.WhyNot(problem.Sample) is { } unfit)
        {
            return unfit;
        }

        var cellsNeeded = CellsPerParameter * Math.Max(1, ParameterCount(problem.Model));
        var (rows, needed) = (Rows(problem.Model, problem.Sample), (int)Math.Ceiling((double)cellsNeeded / Math.Max(1, parts.Observed.Count)));
        return rows >= needed ? null : $"the sample is too short: it has {Math.Max(0, rows)} usable rows, and needs at least {needed}; widen the dates or use longer data";
    }

    /// <summary>Whether the likelihood takes a particle filter on any data.</summary>
    public static bool IsFiltered(ConfiguredModel model) => model.Parts.Particles.Exists && !model.Parts.LogDensity.Exists;

    /// <summary>Whether it takes one on these data, whose missing cells may be hidden variables too.</summary>
    public static bool IsFiltered(ConfiguredModel model, Sample sample) => !model.Parts.LogDensity.Serves(sample) && model.Parts.Particles.Serves(sample);

    /// <summary>Whether the noise's standard deviation is estimated although it is no parameter of the model.</summary>
    public static bool HasImplicitNoise(ConfiguredModel model) => !HasOwnDensity(model.Parts) && !HasNoiseSd(model.AllParameters);

    /// <summary>The numbers that a fit estimates.</summary>
    public static int ParameterCount(ConfiguredModel model) => model.Parameters.Count + (HasImplicitNoise(model) ? 1 : 0);

    /// <summary>One series, each row's log density of the log price, for a likelihood that is exact. It belongs to one thread.</summary>
    public static IDifferentiableMoments CreateLogDensity(ConfiguredModel model, Sample sample) =>
        model.Parts.LogDensity.Exists ? model.CreateLogDensity(sample) : new NormalNoise(model, sample);

    /// <summary>The noise's standard deviation as a tuning constant, where it is implicit; otherwise nothing.</summary>
    public static Dictionary<string, double> NoiseOf(ConfiguredModel model, Sample sample, IReadOnlyList<double> theta) =>
        HasImplicitNoise(model) ? new() { [NoiseSd] = new NormalNoise(model, sample).Sd([.. theta]) } : [];

    /// <summary>The rows that count, after any burn-in.</summary>
    public static int Rows(ConfiguredModel model, Sample sample) => IsFiltered(model, sample)
        ? sample.CountedRows(model.Parts.Particles.Create(sample.EachGroup[0].Rows, ParticleFilter.Multiple).BurnIn)
        : CreateLogDensity(model, sample).Length;

    /// <summary>The criteria that follow from a log likelihood of the log price.</summary>
    public static LikelihoodSummary Summarise(ConfiguredModel model, Sample sample, IReadOnlyList<double> theta, double ofPrice, double? error)
    {
        var value = ofPrice - LogJacobian(model, sample, theta);
        var (count, rows) = (ParameterCount(model), Rows(model, sample));
        var aic = (2 * count) - (2 * value);
        var bic = (count * Math.Log(rows)) - (2 * value);
        return new(value, error, ofPrice, aic, bic, LogEvidence: null) { Rows = rows };
    }

    /// <summary>The log likelihood of the log price, less that of the model's own observed variable.</summary>
    /// <remarks>It is zero where it would move with a parameter: such a Jacobian is part of the likelihood, and no change of units.</remarks>
    public static double LogJacobian(ConfiguredModel model, Sample sample, IReadOnlyList<double> theta)
    {
        const double Nudge = 0.01, Rounding = 1e-12;
        var point = model.Expand([.. theta]);
        var jacobian = model.Parts.LogJacobian(sample, point);

        // Each parameter moves by another share, so that no ratio of two stays as it is.
        double Nudged(Parameter parameter, int j)
        {
            var (_, lower, upper, _) = parameter.Within(point[j], parameter.Scale(point[j]));
            var fartherBound = upper - point[j] > point[j] - lower ? upper : lower;
            return point[j] + (Nudge / (j + 1) * (fartherBound - point[j]));
        }

        var nearby = model.Parts.LogJacobian(sample, [.. model.AllParameters.Select(Nudged)]);
        return Math.Abs(nearby - jacobian) <= Rounding * Math.Abs(jacobian) ? jacobian : 0;
    }

    /// <summary>Whether the left sides of a fit's equations are in the data's own units, as a change is and a log is not.</summary>
    public static bool KeepsUnits(Fit fit, Sample sample)
    {
        const double Rounding = 1e-9;
        var model = fit.Problem.Model;
        return Math.Abs(model.Parts.LogJacobian(sample, model.Expand([.. fit.Estimate.Values]))) < Rounding;
    }

    /// <summary>
    /// Each row's log density of the log price at a fit's estimate, on its own sample or on one that continues it; NaN in the burn-in.
    /// With a filter, also its forecast of each return.
    /// </summary>
    public static (double[] LogDensity, double[]? Forecast) ByRow(Fit fit, Sample sample, WorkContext context)
    {
        var particles = fit.Estimate.Tuning.TryGetValue(Particles, out var used) ? (int)used : (int?)null;
        return ByRow(fit.Problem.Model, sample, fit.Estimate.Values, particles, context);
    }

    internal static (double[] LogDensity, double[]? Forecast) ByRow(
        ConfiguredModel model, Sample sample, IReadOnlyList<double> theta, int? particles, WorkContext context)
    {
        if (IsFiltered(model, sample))
        {
            var filter = new FilterLikelihood(model, sample);
            var trace = filter.Trace(theta, particles ?? filter.ChooseParticles(theta, FilterLikelihood.PreciseSd, context), context);
            return (trace.LogDensity, trace.Forecast);
        }

        var density = CreateLogDensity(model, sample);
        var values = new SeriesMatrix(1, density.Length);
        density.Evaluate([.. theta], values);
        return (sample.WithBurnIn(density.GroupLengths, values[0]), null);
    }

    private static bool HasOwnDensity(ModelParts parts) => parts.LogDensity.Exists || parts.Particles.Exists;

    private static bool HasNoiseSd(IEnumerable<Parameter> parameters) => parameters.Any(parameter => parameter.IsNoiseSd);

    private static string? NoiseFlag(ConfiguredModel model) => !model.Parts.Fitted.Exists ? null : model.Model.Options
        .Where(option => option.Type == OptionType.Flag)
        .FirstOrDefault(option => HasNoiseSd(model.Model.GetParameters(new OptionValues(model.Model.Options).With(option.Name, true))))?.Name;
}
