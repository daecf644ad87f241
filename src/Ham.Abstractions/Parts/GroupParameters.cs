namespace Ham.Abstractions;

/// <summary>
/// Where a panel keeps its parameters: in the model's order, with one that is <see cref="Parameter.ByGroup"/> standing
/// once for each group in turn. On a plain series that is the model's own list.
/// </summary>
public sealed class GroupParameters
{
    private readonly int[] firstPlaces, strides;

    /// <summary>Lays out a model's own parameters over that many groups.</summary>
    public GroupParameters(IReadOnlyList<Parameter> declared, int groups)
    {
        (firstPlaces, strides) = (new int[declared.Count], new int[declared.Count]);
        foreach (var (j, parameter) in declared.Index())
        {
            (firstPlaces[j], strides[j]) = (Count, parameter.ByGroup ? 1 : 0);
            Count += parameter.ByGroup ? groups : 1;
        }
    }

    /// <summary>The length of the panel's list.</summary>
    public int Count { get; }

    /// <summary>The length of the model's own list, which is what one group sees.</summary>
    public int OwnCount => firstPlaces.Length;

    /// <summary>The layout of a list that <see cref="Expand"/> made for the groups of <paramref name="sample"/>.</summary>
    public static GroupParameters Of(IReadOnlyList<Parameter> all, Sample sample)
    {
        var declared = all.DistinctBy(parameter => parameter.Group is null ? parameter.Name : parameter.Family).ToList();
        var layout = new GroupParameters(declared, sample.EachGroup.Count);
        return layout.Count == all.Count ? layout : throw new ArgumentException("The parameters are not those of this sample's groups.", nameof(all));
    }

    /// <summary>The panel's list, in which a group's own parameter is named as in <c>level[IBM]</c>.</summary>
    public static IReadOnlyList<Parameter> Expand(IReadOnlyList<Parameter> declared, IReadOnlyList<string> groups)
    {
        IEnumerable<Parameter> ForEachGroup(Parameter parameter) =>
            groups.Select(group => parameter with { Name = $"{parameter.Name}[{group}]", Family = parameter.Name, Group = group });

        return [.. declared.SelectMany(parameter => parameter.ByGroup && groups.Count > 0 ? ForEachGroup(parameter) : [parameter])];
    }

    /// <summary>The place in the panel's list of the model's parameter <paramref name="parameter"/>, as one group sees it.</summary>
    public int PlaceOf(int parameter, int group) => firstPlaces[parameter] + (strides[parameter] * group);

    /// <summary>The number of the model's parameter that stands at a place of the panel's list.</summary>
    public int DeclaredAt(int place) => Array.BinarySearch(firstPlaces, place) is var found && found >= 0 ? found : ~found - 1;

    /// <summary>The model's parameters for one group, from the panel's.</summary>
    public double[] Select(ReadOnlySpan<double> theta, int group)
    {
        var own = new double[OwnCount];
        Select(theta, group, own);
        return own;
    }

    /// <summary>Writes the model's parameters for one group, from the panel's.</summary>
    public void Select(ReadOnlySpan<double> theta, int group, Span<double> own)
    {
        for (var j = 0; j < firstPlaces.Length; j++)
        {
            own[j] = theta[PlaceOf(j, group)];
        }
    }
}
