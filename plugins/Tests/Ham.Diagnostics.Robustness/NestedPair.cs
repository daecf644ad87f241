namespace Ham.Diagnostics.Robustness;

/// <summary>Two fits on the same moments, of which the smaller model is the larger with the parameters in <paramref name="Held"/> held.</summary>
internal sealed record NestedPair(Fit Small, Fit Large, IReadOnlyDictionary<string, double> Held)
{
    public string Label => $"{Small.Label} against {Large.Label}";

    /// <summary>The pair, if the smaller model's fixed values, and zero for what it lacks, make the larger one give its very moments.</summary>
    public static NestedPair? Find(Fit small, Fit large)
    {
        var (inner, outer) = (small.Problem.Model, large.Problem.Model);
        var held = outer.Parameters.Where(p => inner.Parameters.All(q => q.Name != p.Name))
            .ToDictionary(p => p.Name, p => inner.Fixed.GetValueOrDefault(p.Name));
        if (held.Count == 0 || held.Count + inner.Parameters.Count != outer.Parameters.Count || small.Estimate.Moments != large.Estimate.Moments)
        {
            return null;
        }

        var (own, other) = (new Cue(small), new Cue(large));
        var expected = new CueCriterion(own.Moments, other.Window).Value([.. small.Estimate.Values]);
        if (!own.Moments.Moments.SequenceEqual(other.Moments.Moments))
        {
            return null;
        }

        var pair = new NestedPair(small, large, held);
        var embedded = new CueCriterion(other.Moments, other.Window).Value(pair.Embed(small.Estimate.Values));
        return Math.Abs(embedded - expected) <= 1e-7 * (1 + expected) ? pair : null;
    }

    /// <summary>The test's statistic. The larger model's bounds may stop just short of the null, which can leave its J a hair higher.</summary>
    public static double Difference(LocalMinimum restricted, LocalMinimum free) => Math.Max(0, restricted.Criterion - free.Criterion);

    /// <summary>A point of the smaller model, as one of the larger.</summary>
    public double[] Embed(IReadOnlyList<double> values)
    {
        var byName = Small.Problem.Model.Parameters.Zip(values).ToDictionary(pair => pair.First.Name, pair => pair.Second);
        return [.. Large.Problem.Model.Parameters.Select(p => byName.TryGetValue(p.Name, out var value) ? value : Held[p.Name])];
    }
}
