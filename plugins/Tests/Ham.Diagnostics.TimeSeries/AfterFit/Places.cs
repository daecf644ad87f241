namespace Ham.Diagnostics.TimeSeries;

internal static class Places
{
    /// <summary>The first place of each name among the known ones; -1 for one that is not there.</summary>
    public static int[] Of(IReadOnlyList<string> names, IReadOnlyList<string> known)
    {
        var places = known.Index().DistinctBy(name => name.Item).ToDictionary(name => name.Item, name => name.Index);
        return [.. names.Select(name => places.GetValueOrDefault(name, -1))];
    }
}
