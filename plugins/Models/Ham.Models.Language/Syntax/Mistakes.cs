namespace Ham.Models.Language;

/// <summary>Something wrong at one place of a file. It ends the work on one statement, not on the file.</summary>
internal sealed class Mistake(Place place, string message) : Exception(message)
{
    public Place Place => place;
}

/// <summary>Collects a file's mistakes, so that all are reported at once.</summary>
internal sealed class Mistakes(SourceText source)
{
    private const int MostShown = 20;

    private readonly List<(Place Place, Func<string> Describe)> found = [];

    /// <summary>Whether there are more than a report shows, so that it is no use to look hard for others.</summary>
    public bool IsFull => found.Count > MostShown;

    public void Add(Place place, string message) => Add(place, () => message);

    /// <summary>For a message that takes work, which is then done only if it is shown.</summary>
    public void Add(Place place, Func<string> describe) => found.Add((place, describe));

    public T? Attempt<T>(Func<T> work)
        where T : class
    {
        try
        {
            return work();
        }
        catch (Mistake mistake)
        {
            Add(mistake.Place, mistake.Message);
            return null;
        }
    }

    public void ThrowIfAny()
    {
        var ordered = found.DistinctBy(mistake => mistake.Place).OrderBy(mistake => (mistake.Place.Line, mistake.Place.Column)).ToList();
        if (ordered.Count > 0)
        {
            var shown = ordered.Take(MostShown).Select(mistake => source.Quote(mistake.Place, mistake.Describe()));
            var rest = ordered.Count > MostShown ? $"\n{source.Name} has {ordered.Count - MostShown:N0} more mistakes." : "";
            throw new HamException(string.Join('\n', shown) + rest);
        }
    }
}
