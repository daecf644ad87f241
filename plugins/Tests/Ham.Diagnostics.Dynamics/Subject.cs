namespace Ham.Diagnostics.Dynamics;

/// <summary>What the first number of a skeleton's state is: how results name it, and how large it can be.</summary>
/// <param name="Level">Its name in results.</param>
/// <param name="Change">The name of its change, which is shown where nothing ties it to a level.</param>
/// <param name="Shocked">What a shock is added to.</param>
/// <param name="Noun">What moves, in a sentence.</param>
/// <param name="Exploded">A path that passes this has exploded.</param>
/// <param name="FarthestRest">Farther out, a pull that only fades away would pass for a steady state.</param>
internal sealed record Subject(string Level, string Change, string Shocked, string Noun, double Exploded, double FarthestRest)
{
    /// <summary>Beyond a log price of 700, the price itself is no longer a number.</summary>
    public static Subject Price { get; } = new("mispricing", "return", "the log price", "the price", Exploded: 700, FarthestRest: 100);

    public bool IsPrice => ReferenceEquals(this, Price);

    /// <summary>A system's first series may be in any unit, so only the limits of arithmetic hold for it.</summary>
    public static Subject Of(ModelParts parts) => parts.Observed is [var first, ..]
        ? new(first, $"change in {first}", first, first, Orbit.LargestState, FarthestRest: 1e8)
        : Price;

    /// <summary>The largest move from one row of the data to the next.</summary>
    public double LargestMove(Sample data)
    {
        var moves = IsPrice ? data.Return : data.Series[Level].Zip(data.Series[Level].Skip(1), (before, now) => now - before);
        return moves.Where(double.IsFinite).DefaultIfEmpty().Max(Math.Abs);
    }
}
