namespace Ham.Abstractions;

/// <summary>A component's options, validated, with the defaults filled in.</summary>
public sealed class OptionValues
{
    private readonly Dictionary<string, object?> values;

    /// <summary>Holds the default of each declared option.</summary>
    public OptionValues(IEnumerable<OptionSpec> declared) =>
        values = declared.ToDictionary(option => option.Name, option => option.Default);

    private OptionValues(Dictionary<string, object?> values) => this.values = values;

    /// <summary>Every option's value, in the order of declaration.</summary>
    public IReadOnlyDictionary<string, object?> All => values;

    /// <summary>A copy with one option changed.</summary>
    public OptionValues With(string name, object? value)
    {
        _ = Find(name);
        return new(new Dictionary<string, object?>(values) { [name] = value });
    }

    /// <summary>Whether the option has a value; one declared without a default has none until it is set.</summary>
    public bool Has(string name) => Find(name) is not null;

    /// <summary>The value of a flag.</summary>
    public bool Flag(string name) => Get<bool>(name);

    /// <summary>The value of a count.</summary>
    public int Count(string name) => Get<int>(name);

    /// <summary>The value of a number or a count.</summary>
    public double Number(string name) => Find(name) is int whole ? whole : Get<double>(name);

    /// <summary>The value of a choice.</summary>
    public string Choice(string name) => Get<string>(name);

    /// <summary>The value of a text.</summary>
    public string Text(string name) => Get<string>(name);

    private T Get<T>(string name) =>
        Find(name) is T value ? value : throw new InvalidOperationException($"Option '{name}' holds no {typeof(T).Name}.");

    private object? Find(string name) =>
        values.TryGetValue(name, out var value) ? value : throw new ArgumentException($"No option '{name}' is declared.", nameof(name));
}
