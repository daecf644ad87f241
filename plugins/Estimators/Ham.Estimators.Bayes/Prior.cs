namespace Ham.Estimators.Bayes;

/// <summary>The free parameters' priors, uniform where none is stated. They also set the open space that is sampled.</summary>
internal sealed class Prior : ICoordinates
{
    /// <summary>With more parameters, a search for the peaks costs more than it gives.</summary>
    private const int MostSearched = 40;

    private readonly Dictionary<int, PriorLevel> levelOf;

    /// <param name="context">Null where the priors are only checked, which needs no search for the parameters' sizes.</param>
    /// <exception cref="HamException">The study's priors have a mistake, or one has no weight within the bounds.</exception>
    public Prior(EstimationProblem problem, WorkContext? context = null)
    {
        var (model, stated) = (problem.Model, new StatedPriors(problem));
        Parameters = model.Parameters;
        Levels = PriorLevel.AllOf(model, stated);
        levelOf = Levels.SelectMany(level => level.Members.Select(member => (member.Place, level))).ToDictionary();
        FixedValues = [.. model.AllParameters.Where(parameter => model.Fixed.ContainsKey(parameter.Name)).Select(held => model.Fixed[held.Name])];

        // The members of a family mostly share one.
        var known = new Dictionary<(IPrior?, double, double, double), Marginal>();
        Marginal MarginalOf(Parameter parameter, int j)
        {
            if (levelOf.TryGetValue(j, out var level))
            {
                return Marginal.OfConditional(PriorLevel.Supported(parameter, level.Law));
            }

            var own = stated.Alone(parameter);
            var key = (own, parameter.Lower, parameter.Upper, parameter.Typical);
            return known.GetValueOrDefault(key) ?? (known[key] = new Marginal(parameter, own));
        }

        var sized = Parameters;
        if (context is not null && !Likelihoods.IsFiltered(model, problem.Sample))
        {
            Start = HasPeaksToFind ? null : RoughClimb.Run(problem, context);
            sized = HasPeaksToFind ? Sizes.Learn(problem, stated, context) : Sizes.ByFamily(Parameters, Start);
        }

        Marginals = [.. sized.Select(MarginalOf)];
    }

    public IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>One for each parameter. That of a member of a level holds no more than its support and its coordinate.</summary>
    public IReadOnlyList<Marginal> Marginals { get; }

    /// <summary>The families whose prior depends on free parameters, each after those that it depends on.</summary>
    public IReadOnlyList<PriorLevel> Levels { get; }

    public IReadOnlyList<double> FixedValues { get; }

    /// <summary>Values in the posterior's region, where it is exact and its peaks are not sought; otherwise null.</summary>
    public IReadOnlyList<double>? Start { get; }

    /// <summary>A hierarchical posterior may have no finite peak.</summary>
    public bool HasPeaksToFind => Levels.Count == 0 && Parameters.Count <= MostSearched;

    /// <summary>The families whose prior is only their bounds.</summary>
    public IEnumerable<string> Uniform => Families(marginal => marginal.IsUniform);

    /// <summary>The families whose prior has no finite weight.</summary>
    public IEnumerable<string> Improper => Families(marginal => marginal.IsImproper);

    public bool IsStandardised(int parameter) => levelOf.GetValueOrDefault(parameter)?.IsStandardised == true;

    /// <summary>The log density of a point of the open space.</summary>
    public double InOpenSpace(IReadOnlyList<double> point)
    {
        var pass = new PriorPass(this);
        double[] at = [.. point];
        return pass.Forward(at) + pass.Backward(at, new double[at.Length]);
    }

    public double[] ToValues(IReadOnlyList<double> point)
    {
        var pass = new PriorPass(this);
        pass.Forward([.. point]);
        return [.. pass.Values];
    }

    public double[] ToPoint(IReadOnlyList<double> values)
    {
        double[] point = [.. Marginals.Select((marginal, j) => marginal.ToCoordinate(values[j]))];
        if (Levels.Count > 0)
        {
            // A value on a bound has moved inside, and the levels must see it there.
            new PriorPass(this).Standardise([.. values.Select((value, j) => IsStandardised(j) ? value : Marginals[j].ToValue(point[j]))], point);
        }

        return point;
    }

    /// <summary>The point, with each coordinate that its prior all but rules out moved to that prior's mode.</summary>
    public double[] Plausible(IReadOnlyList<double> point) =>
        [.. Marginals.Select((marginal, j) => IsStandardised(j) ? 0 : marginal.IsNegligibleAt(point[j]) ? marginal.Mode : point[j])];

    /// <summary>The point, moved into each pole in turn. A pole can hold a peak of its own, far from the likelihood's.</summary>
    public IEnumerable<double[]> AtPoles(IReadOnlyList<double> point) =>
        Marginals.SelectMany((marginal, j) => marginal.Poles.Select(pole => point.Select((own, k) => k == j ? pole : own).ToArray()));

    private IEnumerable<string> Families(Func<Marginal, bool> isWanted) =>
        Parameters.Where((_, j) => isWanted(Marginals[j])).Select(parameter => parameter.Family).Distinct();
}
