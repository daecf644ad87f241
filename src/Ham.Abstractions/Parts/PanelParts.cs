namespace Ham.Abstractions;

/// <summary>Lets the parts of any model take a panel: each group runs by itself under its own parameters, and the rows are joined.</summary>
/// <param name="parts">The model's own.</param>
/// <param name="all">The parameters, in which one that is by group stands once for each.</param>
internal sealed class PanelParts(ModelParts parts, IReadOnlyList<Parameter> all)
{
    public ModelParts Create() => (parts.TakesPanels ? parts : RowByRow()) with
    {
        TakesPanels = true,
        Particles = Replace(parts.Particles, create => (sample, count) => create(OneSeries(sample), count)),
        Resampler = Replace(parts.Resampler, create => (sample, theta, random) => sample.IsPanel
            ? Restack(sample, Each(sample, theta, (rows, own) => create(rows, own, random)))
            : create(sample, theta, random)),
        LogPriors = () => ForEachMember(parts.LogPriors()),
        OutsideLikelihood = () => ForEachMember(parts.OutsideLikelihood()),
    };

    /// <summary>Asks something of each group's rows, under its own parameters.</summary>
    public IEnumerable<T> Each<T>(Sample panel, IReadOnlyList<double> theta, Func<Sample, IReadOnlyList<double>, T> ask)
    {
        var layout = GroupParameters.Of(all, panel);
        double[] point = [.. theta];
        return panel.Groups.Select((group, g) => ask(group.Rows, layout.Select(point, g)));
    }

    private ModelParts RowByRow() => parts with
    {
        Fitted = Replace(parts.Fitted, create => sample => sample.IsPanel ? new PanelReturns(sample, all, create) : create(sample)),
        Errors = Joined(parts.Errors),
        Moments = Joined(parts.Moments),
        LogDensity = Joined(parts.LogDensity),
        LogJacobian = (sample, theta) => sample.IsPanel ? Each(sample, theta, parts.LogJacobian).Sum() : parts.LogJacobian(sample, theta),
        LeftSide = (sample, theta) => sample.IsPanel ? JoinAll([.. Each(sample, theta, parts.LeftSide)]) : parts.LeftSide(sample, theta),
    };

    private Part<Func<Sample, IMomentFunction>> Joined(Part<Func<Sample, IMomentFunction>> part) =>
        Replace(part, create => sample => sample.IsPanel ? new PanelMoments(sample, all, create) : create(sample));

    private static Part<T> Replace<T>(Part<T> part, Func<T, T> wrap)
        where T : Delegate => part.Exists ? new(wrap(part.Create)) { RefuseData = part.RefuseData } : part;

    private static double[]? JoinAll(IReadOnlyList<double>?[] groups) =>
        Array.Exists(groups, group => group is null) ? null : [.. groups.SelectMany(group => group!)];

    private static Sample OneSeries(Sample sample) =>
        sample.IsPanel ? throw new ArgumentException("A filter's steps take one group of a panel at a time.", nameof(sample)) : sample;

    private static Sample Restack(Sample panel, IEnumerable<Sample> groups) => Samples.Stack(
        [.. panel.Groups.Select(group => group.Name).Zip(groups)], ReferenceEquals(panel.Calibration, panel) ? null : panel.Calibration);

    /// <summary>What is said of <c>level</c> holds for each group's, and is found under either name.</summary>
    private Dictionary<string, T> ForEachMember<T>(IReadOnlyDictionary<string, T> byFamily)
    {
        var byName = new Dictionary<string, T>(byFamily);
        foreach (var member in all.Where(parameter => parameter.Group is not null && byFamily.ContainsKey(parameter.Family)))
        {
            byName.TryAdd(member.Name, byFamily[member.Family]);
        }

        return byName;
    }
}
