namespace Ham.Abstractions;

/// <summary>A subset of a model's moments as a function of its free parameters, always with a gradient.</summary>
internal sealed class SelectedMoments : IDifferentiableMoments
{
    private readonly IMomentFunction inner;
    private readonly ParameterMap map;
    private readonly int[] chosen;
    private readonly double[] fullGradient;
    private readonly SeriesMatrix? allValues;
    private readonly SeriesMatrix? allWeights;
    private readonly WeightedDifferences? differences;

    public SelectedMoments(IMomentFunction inner, MomentSet set, ParameterMap map, IReadOnlyList<Parameter> parameters, int? dropped = null)
    {
        (this.inner, this.map) = (inner, map);
        var all = inner.Moments;
        var inSet = Enumerable.Range(0, all.Count).Where(i => set == MomentSet.All || !all[i].IsThinSet);
        chosen = dropped is null ? [.. inSet] : [.. inSet.Where((_, place) => place != dropped)];
        Moments = Array.ConvertAll(chosen, i => all[i]);
        fullGradient = new double[map.FullCount];
        if (chosen.Length < all.Count)
        {
            allValues = new SeriesMatrix(all.Count, Length);
            allWeights = new SeriesMatrix(all.Count, Length);
        }

        differences = inner is IDifferentiableMoments ? null : new WeightedDifferences(parameters, chosen.Length, Length, Evaluate);
    }

    public IReadOnlyList<Moment> Moments { get; }

    public int Length => inner.Length;

    public IReadOnlyList<int> GroupLengths => inner.GroupLengths;

    public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix values)
    {
        inner.Evaluate(map.Expand(theta), allValues ?? values);
        for (var i = 0; allValues is not null && i < chosen.Length; i++)
        {
            allValues[chosen[i]].CopyTo(values[i]);
        }
    }

    public void Gradient(ReadOnlySpan<double> theta, SeriesMatrix weights, Span<double> gradient)
    {
        if (differences is not null)
        {
            differences.Gradient(theta, weights, gradient);
            return;
        }

        for (var i = 0; allWeights is not null && i < chosen.Length; i++)
        {
            weights[i].CopyTo(allWeights[chosen[i]]);
        }

        ((IDifferentiableMoments)inner).Gradient(map.Expand(theta), allWeights ?? weights, fullGradient);
        map.Select(fullGradient, gradient);
    }

    public bool DependsOn(int moment, int parameter) => inner.DependsOn(chosen[moment], map.FullIndex(parameter));

    public IReadOnlyList<ThinSetKernel> Kernels(ReadOnlySpan<double> theta) =>
        Moments.Any(moment => moment.IsThinSet) ? inner.Kernels(map.Expand(theta)) : [];
}
