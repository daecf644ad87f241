namespace Ham.Estimators.Bayes;

/// <summary>The prior that is stated for each parameter: the study's, or else the model's.</summary>
internal sealed class StatedPriors
{
    private readonly ConfiguredModel model;
    private readonly Dictionary<string, IPrior> byName = [];

    /// <exception cref="HamException">The study's priors have a mistake.</exception>
    public StatedPriors(EstimationProblem problem)
    {
        model = problem.Model;
        var families = model.AllParameters.ToLookup(parameter => parameter.Family, parameter => parameter.Name);
        foreach (var prior in Wrapped(model.Parts.LogPriors()).Concat(model.Parts.Priors()).Concat(Read(problem)))
        {
            foreach (var name in families[prior.Family].Append(prior.Family))
            {
                byName[name] = prior;
            }
        }
    }

    /// <summary>Null for a parameter without one.</summary>
    public IPrior? Of(Parameter parameter) => byName.GetValueOrDefault(parameter.Name);

    /// <summary>The parameters on which a parameter's prior depends.</summary>
    /// <exception cref="HamException">One of them has several members, and none is this parameter's counterpart.</exception>
    public Parameter[] GivenTo(Parameter parameter)
    {
        Parameter Find(string family) => Named.GetValueOrDefault(family + parameter.Name[parameter.Family.Length..])
            ?? Named.GetValueOrDefault(family)
            ?? throw new HamException($"the prior of {parameter.Name} depends on {family}, which has no one value for it; use a common parameter");

        return [.. (Of(parameter)?.Given ?? []).Select(Find)];
    }

    /// <summary>Whether a parameter's prior depends on a free one.</summary>
    public bool IsHierarchical(Parameter parameter) => Array.Exists(GivenTo(parameter), given => !model.Fixed.ContainsKey(given.Name));

    /// <summary>The prior of a parameter that is not hierarchical, as a function of it alone.</summary>
    public IPrior? Alone(Parameter parameter) => GivenTo(parameter) is [_, ..] given
        ? new Conditioned(Of(parameter)!, Array.ConvertAll(given, held => model.Fixed[held.Name]))
        : Of(parameter);

    private Dictionary<string, Parameter> Named => field ??= model.AllParameters.ToDictionary(parameter => parameter.Name);

    private static IEnumerable<IPrior> Wrapped(IReadOnlyDictionary<string, Func<double, double>> densities) =>
        densities.Select(density => new ByDifferences(density.Key, density.Value));

    private static IEnumerable<IPrior> Read(EstimationProblem problem)
    {
        if (!problem.Options.Has(BayesEstimator.PriorsOption))
        {
            return [];
        }

        var language = problem.Components.OfType<IPriorLanguage>().FirstOrDefault() ?? throw new HamException("no loaded plugin can read priors");
        var (text, parameters) = (problem.Options.Text(BayesEstimator.PriorsOption), problem.Model.AllParameters);
        return language.ReadWithGradients(text, parameters) ?? Wrapped(language.ReadPriors(text, parameters));
    }

    /// <summary>A density that comes without its derivative. An inexact slope costs a sampler speed, and leaves its draws exact.</summary>
    private sealed record ByDifferences(string Family, Func<double, double> Density) : IPrior
    {
        private const double Share = 1e-6;

        public double LogDensity(ReadOnlySpan<double> values, Span<double> slopes)
        {
            var (value, step) = (values[0], Share * Math.Abs(values[0]));
            var slope = (Density(value + step) - Density(value - step)) / (2 * step);
            slopes[0] = double.IsFinite(slope) ? slope : 0;
            return Density(value);
        }
    }

    /// <summary>A prior whose given parameters are all fixed.</summary>
    private sealed class Conditioned(IPrior prior, double[] given) : IPrior
    {
        public string Family => prior.Family;

        public double LogDensity(ReadOnlySpan<double> values, Span<double> slopes)
        {
            Span<double> all = stackalloc double[1 + given.Length];
            Span<double> allSlopes = stackalloc double[all.Length];
            all[0] = values[0];
            given.CopyTo(all[1..]);
            var density = prior.LogDensity(all, allSlopes);
            slopes[0] = allSlopes[0];
            return density;
        }
    }
}
