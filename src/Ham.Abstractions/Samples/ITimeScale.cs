namespace Ham.Abstractions;

/// <summary>How a sample counts time. Numbered period n is held as the date n days after 1970-01-01.</summary>
public interface ITimeScale
{
    /// <summary>Whether the periods are whole numbers, and no dates. A figure's axis is then linear.</summary>
    bool IsNumbered { get; }

    /// <summary>A period as results name it, such as 2007-Q4 or 35.</summary>
    string Format(DateOnly date);

    /// <summary>The period that comes <paramref name="periods"/> after <paramref name="date"/>.</summary>
    DateOnly After(DateOnly date, int periods);

    /// <summary>The first and last day of what a user typed, such as 2008 or 2008-09; null if it is no period.</summary>
    (DateOnly First, DateOnly Last)? Parse(string text);
}

/// <summary>The time of a sample that says nothing of it.</summary>
internal sealed class Days : ITimeScale
{
    public static Days Scale { get; } = new();

    public bool IsNumbered => false;

    public string Format(DateOnly date) => $"{date:O}";

    public DateOnly After(DateOnly date, int periods) => date.AddDays(periods);

    public (DateOnly First, DateOnly Last)? Parse(string text) => DateOnly.TryParseExact(text, "O", out var day) ? (day, day) : null;
}
