namespace Ham.Abstractions;

/// <summary>
/// Where a panel keeps its parameters: in the model's order, with one that is <see cref="Parameter.ByGroup"/> standing
/// once for each group in turn. On a plain series that is the model's own list.
/// </summary>
public sealed class GroupParameters
{
    private readonly IReadOnlyList<Parameter> declared;
    private readonly int[] firstPlaces;

    /// <summary>Lays out a model's own parameters over that many groups.</summary>
    public GroupParameters(IReadOnlyList<Parameter> declared, int groups)
    {
        (this.declared, firstPlaces) = (declared, new int[declared.Count]);
        foreach (var (j, parameter) in declared.Index())
        {
            firstPlaces[j] = Count;
            Count += parameter.ByGroup ? groups : 1;
        }
    }

    /// <summary>The length of the panel's list.</summary>
    public int Count { get; }

    /// <summary>The panel's list, in which a group's own parameter is named as in <c>level[IBM]</c>.</summary>
    public static IReadOnlyList<Parameter> Expand(IReadOnlyList<Parameter> declared, IReadOnlyList<string> groups)
    {
        IEnumerable<Parameter> ForEachGroup(Parameter parameter) =>
            groups.Select(group => parameter with { Name = $"{parameter.Name}[{group}]", Family = parameter.Name, Group = group });

        return [.. declared.SelectMany(parameter => parameter.ByGroup && groups.Count > 0 ? ForEachGroup(parameter) : [parameter])];
    }

    /// <summary>The place in the panel's list of the model's parameter <paramref name="parameter"/>, as one group sees it.</summary>
    public int PlaceOf(int parameter, int group) => firstPlaces[parameter] + (declared[parameter].ByGroup ? group : 0);

    /// <summary>Writes the model's parameters for one group, from the panel's.</summary>
    public void Select(ReadOnlySpan<double> theta, int group, Span<double> own)
    {
        for (var j = 0; j < firstPlaces.Length; j++)
        {
            own[j] = theta[PlaceOf(j, group)];
        }
    }
}
