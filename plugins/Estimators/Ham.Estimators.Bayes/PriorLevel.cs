namespace Ham.Estimators.Bayes;

/// <summary>A parameter whose prior depends on others, and how it is standardised.</summary>
/// <param name="Place">Among the values: the free parameters, and then the fixed.</param>
/// <param name="Given">The places of the parameters that its prior depends on.</param>
/// <param name="Bounds">Its own, in logs if its law is located in logs.</param>
/// <param name="LogWeight">The log of its law's weight within the bounds, to which the law is rescaled; null where that is all of it.</param>
internal sealed record Member(int Place, int[] Given, SoftBounds Bounds, Func<ReadOnlySpan<double>, double>? LogWeight)
{
    /// <summary>Whether its law is that of the member before it, so that what was worked out for that one holds.</summary>
    public bool IsLikeLast { get; init; }

    /// <summary>What the data say of it, as a normal likelihood: minus the second derivative, and the first derivative at zero.</summary>
    public (double Precision, double Pull) Data { get; set; }
}

/// <summary>The free members of a family whose prior depends on other free parameters.</summary>
internal sealed record PriorLevel(IPrior Law, Member[] Members)
{
    public bool IsStandardised => Law.Location != PriorLocation.None;

    /// <summary>The hierarchical families, each after those that it depends on.</summary>
    /// <exception cref="HamException">Some priors depend on each other.</exception>
    public static List<PriorLevel> AllOf(ConfiguredModel model, StatedPriors stated)
    {
        var places = model.Parameters.Concat(model.AllParameters.Where(parameter => model.Fixed.ContainsKey(parameter.Name)))
            .Index()
            .ToDictionary(parameter => parameter.Item.Name, parameter => parameter.Index);
        var waiting = model.Parameters.Where(stated.IsHierarchical).GroupBy(parameter => stated.Of(parameter)!).ToList();
        var open = waiting.SelectMany(family => family).Select(parameter => parameter.Name).ToHashSet();
        var levels = new List<PriorLevel>();
        while (waiting.Count > 0)
        {
            var ready = waiting.Find(family => !family.SelectMany(stated.GivenTo).Any(given => open.Contains(given.Name)))
                ?? throw new HamException($"the priors of {string.Join(", ", waiting.Select(family => family.Key.Family))} depend on each other in a circle");
            waiting.Remove(ready);
            open.ExceptWith(ready.Select(parameter => parameter.Name));
            levels.Add(Of([.. ready], stated, places));
        }

        return levels;
    }

    /// <summary>The parameter, with its bounds drawn in to where its law can have weight.</summary>
    /// <exception cref="HamException">That is nowhere.</exception>
    public static Parameter Supported(Parameter parameter, IPrior law)
    {
        var narrowed = parameter with { Lower = Math.Max(parameter.Lower, law.Support.Lower), Upper = Math.Min(parameter.Upper, law.Support.Upper) };
        return narrowed.Lower < narrowed.Upper ? narrowed : throw PriorSupport.NoWeight(parameter);
    }

    private static PriorLevel Of(Parameter[] family, StatedPriors stated, Dictionary<string, int> places)
    {
        var law = stated.Of(family[0])!;
        var members = new Member[family.Length];
        foreach (var (i, parameter) in family.Index())
        {
            var (_, lower, upper, _) = Supported(parameter, law);
            var bounds = law.Location == PriorLocation.InLogs ? new SoftBounds(Math.Log(lower), Math.Log(upper)) : new SoftBounds(lower, upper);
            var given = Array.ConvertAll(stated.GivenTo(parameter), other => places[other.Name]);
            members[i] = i > 0 && members[i - 1].Bounds == bounds && members[i - 1].Given.SequenceEqual(given)
                ? members[i - 1] with { Place = places[parameter.Name], IsLikeLast = true }
                : new Member(places[parameter.Name], given, bounds, law.LogWeightWithin(lower, upper));
        }

        return new(law, members);
    }
}
