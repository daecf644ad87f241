namespace Ham.Abstractions;

/// <summary>The kinds of value that an option takes.</summary>
public enum OptionType
{
    /// <summary>True or false.</summary>
    Flag,

    /// <summary>A whole number.</summary>
    Count,

    /// <summary>A real number.</summary>
    Number,

    /// <summary>One of a list of names.</summary>
    Choice,

    /// <summary>A text that the component reads itself. A study may give a list, which is joined by commas.</summary>
    Text,
}

/// <summary>The work on which an option has an effect.</summary>
public enum OptionUse
{
    /// <summary>Any.</summary>
    Always,

    /// <summary>Fits that use thin-set moments.</summary>
    ThinSetMoments,

    /// <summary>Simulations.</summary>
    Simulation,

    /// <summary>Searches, and not the evaluation of a given point.</summary>
    Search,
}

/// <summary>The declaration of one option.</summary>
public sealed record OptionSpec
{
    private OptionSpec(string name, OptionType type, object? defaultValue, string description) =>
        (Name, Type, Default, Description) = (name, type, defaultValue, description);

    /// <summary>The option's name.</summary>
    public string Name { get; }

    /// <summary>The kind of value.</summary>
    public OptionType Type { get; }

    /// <summary>The default, or null where the component works one out from the data.</summary>
    public object? Default { get; }

    /// <summary>What the option means.</summary>
    public string Description { get; }

    /// <summary>The least value allowed, for a count or a number.</summary>
    public double? Minimum { get; private init; }

    /// <summary>The greatest value allowed, for a count or a number.</summary>
    public double? Maximum { get; private init; }

    /// <summary>The names allowed, for a choice.</summary>
    public IReadOnlyList<string> Choices { get; private init; } = [];

    /// <summary>Marks a smoothing constant that the results should not hinge on, which a diagnostic may halve and double; or a choice, whose others it may try.</summary>
    public bool IsTuning { get; init; }

    /// <summary>The work that the option bears on. Setting it for other work draws the warning <c>no-effect</c>.</summary>
    public OptionUse Use { get; init; }

    /// <summary>Given the other options, why this one does nothing, as in "signal is not student-t"; null where it has an effect.</summary>
    public Func<OptionValues, string?>? IdleBecause { get; init; }

    /// <summary>Declares a true-or-false option.</summary>
    public static OptionSpec Flag(string name, bool defaultValue, string description) =>
        new(name, OptionType.Flag, defaultValue, description);

    /// <summary>Declares a whole-number option.</summary>
    public static OptionSpec Count(string name, int? defaultValue, int minimum, int maximum, string description) =>
        new(name, OptionType.Count, defaultValue, description) { Minimum = minimum, Maximum = maximum };

    /// <summary>Declares a real-number option.</summary>
    public static OptionSpec Number(string name, double? defaultValue, double minimum, double maximum, string description) =>
        new(name, OptionType.Number, defaultValue, description) { Minimum = minimum, Maximum = maximum };

    /// <summary>Declares a text option.</summary>
    public static OptionSpec Text(string name, string? defaultValue, string description) =>
        new(name, OptionType.Text, defaultValue, description);

    /// <summary>Declares an option that is one of <paramref name="choices"/>; the first is the default.</summary>
    public static OptionSpec Choice(string name, IReadOnlyList<string> choices, string description) =>
        new(name, OptionType.Choice, choices[0], description) { Choices = choices };
}
