namespace Ham.Abstractions;

/// <summary>One thing that a model can do, or the reason why it cannot.</summary>
/// <typeparam name="TFactory">The function that makes it.</typeparam>
public sealed class Part<TFactory>
    where TFactory : Delegate
{
    private readonly TFactory? factory;
    private readonly string? absence;

    /// <summary>A part that the model has.</summary>
    public Part(TFactory factory) => this.factory = factory;

    /// <summary>A part that the model lacks, with the reason as a clause, such as "the model has no simulator".</summary>
    public Part(string whyNot) => absence = whyNot;

    /// <summary>Whether the model has it, on some data at least.</summary>
    public bool Exists => factory is not null;

    /// <summary>Makes it, for the use of one thread.</summary>
    /// <exception cref="HamException">The model lacks it.</exception>
    public TFactory Create => factory ?? throw new HamException($"{char.ToUpperInvariant(absence![0])}{absence[1..]}.");

    /// <summary>Says why the part cannot serve some data, as when a cell is missing; it gives null where it can.</summary>
    public Func<Sample, string?>? RefuseData { get; init; }

    /// <summary>Why the model lacks it on <paramref name="data"/> or, given none, on any data; null if it has it.</summary>
    public string? WhyNot(Sample? data = null) => absence ?? (data is null ? null : RefuseData?.Invoke(data));

    /// <summary>Whether the model has it on these data.</summary>
    public bool Serves(Sample data) => WhyNot(data) is null;
}
