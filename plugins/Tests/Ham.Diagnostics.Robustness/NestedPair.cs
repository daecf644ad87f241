namespace Ham.Diagnostics.Robustness;

/// <summary>Two fits by one criterion, of which the smaller model is the larger with the parameters in <paramref name="Held"/> held.</summary>
internal sealed record NestedPair(Fit Small, Fit Large, IReadOnlyDictionary<string, double> Held)
{
    /// <summary>Two criteria that differ by less than this share are one.</summary>
    private const double Rounding = 1e-7;

    public string Label => $"{Small.Label} against {Large.Label}";

    public string Null { get => field ?? string.Join(", ", Held.Select(value => $"{value.Key} = {value.Value}")); init; }

    public bool IsOnBoundary => Large.Problem.Model.Parameters.Any(p => Held.TryGetValue(p.Name, out var value) && (value <= p.Lower || value >= p.Upper));

    /// <summary>The pair, if the smaller model's fixed values, and zero for what it lacks, make the larger one give its very moments.</summary>
    public static NestedPair? Find(Fit small, Fit large)
    {
        if (ByNames(small, large) is not { } pair || small.Estimate.Moments != large.Estimate.Moments)
        {
            return null;
        }

        var (own, other) = (new Cue(small), new Cue(large));
        var expected = new CueCriterion(own.Moments, other.Window).Value([.. small.Estimate.Values]);
        if (!own.Moments.Moments.SequenceEqual(other.Moments.Moments))
        {
            return null;
        }

        var embedded = new CueCriterion(other.Moments, other.Window).Value(pair.Embed(small.Estimate.Values));
        return Math.Abs(embedded - expected) <= Rounding * (1 + expected) ? pair : null;
    }

    /// <summary>The same for a likelihood or a sum of squares, which the larger model must reproduce at the smaller one's estimate.</summary>
    public static NestedPair? FindByRatio(Fit small, Fit large, WorkContext context)
    {
        if (small.Estimator != large.Estimator || ByNames(small, large) is not { } pair)
        {
            return null;
        }

        var (criterion, free) = (new RatioCriterion(large), large.Problem.Model.Parameters);
        double[] point = [.. pair.Embed(small.Estimate.Values).Where((_, j) => !pair.Held.ContainsKey(free[j].Name))];
        var embedded = large.Estimator.Estimate(large.Problem with { Model = large.Problem.Model.WithFixed(pair.Held), At = point, StartingPoints = [] }, context);
        var expected = criterion.Of(small.Estimate);
        return embedded.Status == FitStatus.Ok && Math.Abs(criterion.Of(embedded) - expected) <= Rounding * (1 + Math.Abs(expected)) ? pair : null;
    }

    /// <summary>The test's statistic. The larger model's bounds may stop just short of the null, which can leave its criterion a hair higher.</summary>
    public static double Difference(LocalMinimum restricted, LocalMinimum free) => Math.Max(0, restricted.Criterion - free.Criterion);

    /// <summary>The p-value that holds if the larger model is identified under the null, and the law that it is from.</summary>
    public (double? PValue, string Law) Asymptotic(double difference)
    {
        var plain = MomentProblems.ChiSquared("D", difference, Held.Count).PValue;
        return !IsOnBoundary ? (plain, $"χ²({Held.Count})")
            : Held.Count == 1 ? (difference > 0 ? plain / 2 : 1, "half 0, half χ²(1)")
            : (plain, $"at most χ²({Held.Count})");
    }

    /// <summary>A point of the smaller model, as one of the larger.</summary>
    public double[] Embed(IReadOnlyList<double> values)
    {
        var byName = Small.Problem.Model.Parameters.Zip(values).ToDictionary(pair => pair.First.Name, pair => pair.Second);
        return [.. Large.Problem.Model.Parameters.Select(p => byName.TryGetValue(p.Name, out var value) ? value : Held[p.Name])];
    }

    private static NestedPair? ByNames(Fit small, Fit large)
    {
        var (inner, outer) = (small.Problem.Model, large.Problem.Model);
        var kept = inner.Parameters.Select(p => p.Name).ToHashSet();
        var held = outer.Parameters.Where(p => !kept.Contains(p.Name)).ToDictionary(p => p.Name, p => inner.Fixed.GetValueOrDefault(p.Name));
        return held.Count == 0 || held.Count + inner.Parameters.Count != outer.Parameters.Count ? null : new(small, large, held);
    }
}
