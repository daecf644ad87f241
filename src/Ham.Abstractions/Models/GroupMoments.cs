namespace Ham.Abstractions;

/// <summary>
/// A panel's moments, some of which are held in each group on its own. Means over the whole panel cannot tell the groups'
/// parameters apart, so for each free parameter by group the moment that it moves most is split into one for each group.
/// Such a moment is centred within its group, and its sum is spread over all rows. Otherwise a wrong value would inflate
/// its own variance, and a continuously updated criterion could give up a group at little cost.
/// </summary>
internal sealed class GroupMoments : IDifferentiableMoments
{
    private const int AllGroups = -1;

    /// <summary>A response under this is mostly noise. Among the others, a moment with fewer parameters is the more direct: a mean, not a square.</summary>
    private const double ClearResponse = 0.1;

    private readonly IDifferentiableMoments pooled;
    private readonly (int Moment, int Group)[] sources;
    private readonly Range[] groups;
    private readonly SeriesMatrix pooledValues, pooledWeights;

    private GroupMoments(IDifferentiableMoments pooled, Sample panel, IReadOnlyList<Parameter> parameters, string[] families)
    {
        this.pooled = pooled;
        var (count, end) = (pooled.Moments.Count, 0);
        groups = [.. pooled.GroupLengths.Select(length => end..(end += length))];
        (pooledValues, pooledWeights) = (new SeriesMatrix(count, Length), new SeriesMatrix(count, Length));

        var split = new HashSet<int>();
        foreach (var family in families)
        {
            var responses = Responses(parameters, family);
            var open = Enumerable.Range(0, count).Where(i => !split.Contains(i) && !pooled.Moments[i].IsThinSet && responses[i] > 0);
            int Indirectness(int i) => responses[i] < ClearResponse ? int.MaxValue : parameters.Where((_, j) => pooled.DependsOn(i, j)).Count();
            split.UnionWith(open.OrderBy(Indirectness).ThenByDescending(i => responses[i]).Take(1));
        }

        IEnumerable<(int, int)> SourcesOf(int moment) => split.Contains(moment) ? groups.Select((_, g) => (moment, g)) : [(moment, AllGroups)];
        Moment InGroup(Moment moment, string group) => new($"{moment.Name}[{group}]", $"{moment.Description}, in {group}");
        sources = [.. Enumerable.Range(0, count).SelectMany(SourcesOf)];
        Moments = Array.ConvertAll(
            sources, one => one.Group == AllGroups ? pooled.Moments[one.Moment] : InGroup(pooled.Moments[one.Moment], panel.Groups[one.Group].Name));
    }

    public IReadOnlyList<Moment> Moments { get; }

    public int Length => pooled.Length;

    public IReadOnlyList<int> GroupLengths => pooled.GroupLengths;

    /// <summary>The moments as they are, unless a free parameter is a group's own. They are a function of all the parameters.</summary>
    public static IMomentFunction Of(IMomentFunction pooled, Sample sample, ConfiguredModel model)
    {
        string[] families = [.. model.Parameters.Where(parameter => parameter.Group is not null).Select(parameter => parameter.Family).Distinct()];
        if (sample.Groups.Count < 2 || families.Length == 0)
        {
            return pooled;
        }

        var all = model.AllParameters;
        var identity = new ParameterMap(new double[all.Count], [.. Enumerable.Range(0, all.Count)]);
        return new GroupMoments(new SelectedMoments(pooled, MomentSet.All, identity, all), sample, all, families);
    }

    public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix values)
    {
        pooled.Evaluate(theta, pooledValues);
        for (var i = 0; i < sources.Length; i++)
        {
            values.Padded(i).Clear();
            var source = pooledValues[sources[i].Moment][RowsOf(i)];
            var sum = sources[i].Group == AllGroups ? 0 : Sum(source);
            values[i].Fill(sum / Length);
            Shift(source, (sum / Length) - (sum / source.Length), values[i][RowsOf(i)]);
        }
    }

    public void Gradient(ReadOnlySpan<double> theta, SeriesMatrix weights, Span<double> gradient)
    {
        for (var i = 0; i < sources.Length; i++)
        {
            var own = weights[i][RowsOf(i)];
            var shift = sources[i].Group == AllGroups ? 0 : (Sum(weights[i]) / Length) - (Sum(own) / own.Length);
            Shift(own, shift, pooledWeights[sources[i].Moment][RowsOf(i)]);
        }

        pooled.Gradient(theta, pooledWeights, gradient);
    }

    public bool DependsOn(int moment, int parameter) => pooled.DependsOn(sources[moment].Moment, parameter);

    public IReadOnlyList<ThinSetKernel> Kernels(ReadOnlySpan<double> theta) => pooled.Kernels(theta);

    private static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (var value in values)
        {
            sum += value;
        }

        return sum;
    }

    private static void Shift(ReadOnlySpan<double> values, double by, Span<double> shifted)
    {
        for (var t = 0; t < values.Length; t++)
        {
            shifted[t] = values[t] + by;
        }
    }

    private Range RowsOf(int moment) => sources[moment].Group == AllGroups ? .. : groups[sources[moment].Group];

    /// <summary>
    /// For each moment, the share of a family's effect on its rows that shows in the groups' means. It is 1 where every row moves alike,
    /// and near 0 where the moves cancel. A wide step is taken, from the typical values.
    /// </summary>
    private double[] Responses(IReadOnlyList<Parameter> parameters, string family)
    {
        const double Step = 0.2;
        double[] Moved(double step) =>
            [.. parameters.Select(p => p.Family == family ? Math.Clamp(p.Typical + (step * p.Scale(p.Typical)), p.Lower, p.Upper) : p.Typical)];

        var (above, below) = (new SeriesMatrix(pooledValues.Count, Length), pooledValues);
        pooled.Evaluate(Moved(Step), above);
        pooled.Evaluate(Moved(-Step), below);
        double Response(int i)
        {
            double[] change = [.. above[i].ToArray().Zip(below[i].ToArray(), (high, low) => high - low)];
            var inMeans = groups.Select(rows => change[rows]).Sum(own => own.Sum() * own.Average());
            return inMeans / change.Sum(value => value * value);
        }

        return [.. Enumerable.Range(0, above.Count).Select(Response)];
    }
}
