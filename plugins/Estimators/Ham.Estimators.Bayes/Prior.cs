namespace Ham.Estimators.Bayes;

/// <summary>The free parameters' priors: the study's, or else the model's, or else uniform. They also set the open space that is sampled.</summary>
internal sealed class Prior : ICoordinates
{
    /// <param name="context">Null where the priors are only checked, which needs no search for the parameters' sizes.</param>
    /// <exception cref="HamException">The study's priors have a mistake, or one has no weight within the bounds.</exception>
    public Prior(EstimationProblem problem, WorkContext? context = null)
    {
        var model = problem.Model;
        var own = model.Parts.LogPriors();
        var given = problem.Options.Has(BayesEstimator.PriorsOption) ? Read(problem) : null;
        Func<double, double>? Stated(string name) => given?.GetValueOrDefault(name) ?? own.GetValueOrDefault(name);
        var sized = context is null ? model.Parameters : Sizes.Learn(problem, Stated, context);
        Marginals = [.. sized.Select(parameter => new Marginal(parameter, Stated(parameter.Name)))];
    }

    public IReadOnlyList<Marginal> Marginals { get; }

    /// <summary>The names of the parameters whose prior is only their bounds.</summary>
    public IEnumerable<string> Uniform => Marginals.Where(marginal => marginal.IsUniform).Select(marginal => marginal.Support.Name);

    /// <summary>The names of the parameters whose prior has no finite weight.</summary>
    public IEnumerable<string> Improper => Marginals.Where(marginal => marginal.IsImproper).Select(marginal => marginal.Support.Name);

    /// <summary>The log density of a point of the open space.</summary>
    public double InOpenSpace(IReadOnlyList<double> point) => Marginals.Select((marginal, j) => marginal.InOpenSpace(point[j])).Sum();

    public double[] ToValues(IReadOnlyList<double> point) => [.. Marginals.Select((marginal, j) => marginal.ToValue(point[j]))];

    public double[] ToPoint(IReadOnlyList<double> values) => [.. Marginals.Select((marginal, j) => marginal.ToCoordinate(values[j]))];

    /// <summary>The point, with each coordinate that its prior all but rules out moved to that prior's mode.</summary>
    public double[] Plausible(IReadOnlyList<double> point) =>
        [.. Marginals.Select((marginal, j) => marginal.IsNegligibleAt(point[j]) ? marginal.Mode : point[j])];

    /// <summary>The point, moved into each pole in turn. A pole can hold a peak of its own, far from the likelihood's.</summary>
    public IEnumerable<double[]> AtPoles(IReadOnlyList<double> point) =>
        Marginals.SelectMany((marginal, j) => marginal.Poles.Select(pole => point.Select((own, k) => k == j ? pole : own).ToArray()));

    private static IReadOnlyDictionary<string, Func<double, double>> Read(EstimationProblem problem)
    {
        var language = problem.Components.OfType<IPriorLanguage>().FirstOrDefault() ?? throw new HamException("no loaded plugin can read priors");
        return language.ReadPriors(problem.Options.Text(BayesEstimator.PriorsOption), problem.Model.AllParameters);
    }
}
