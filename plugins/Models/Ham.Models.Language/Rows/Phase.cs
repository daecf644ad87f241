namespace Ham.Models.Language;

/// <summary>A pass's turn. Each round is a pass in vectors and then one row by row, and all static rounds come first.</summary>
/// <param name="IsDynamic">Whether it runs at every evaluation, and not once for the data.</param>
internal readonly record struct Phase(bool IsDynamic, int Round, bool IsSequential) : IComparable<Phase>
{
    public Phase Next => IsSequential ? this with { Round = Round + 1, IsSequential = false } : this with { IsSequential = true };

    public static Phase First(bool isDynamic) => new(isDynamic, Round: 0, IsSequential: false);

    /// <summary>The first phase of that kind, from this one on.</summary>
    public Phase OrNext(bool isSequential) => IsSequential == isSequential ? this : Next;

    public int CompareTo(Phase other) => (IsDynamic, Round, IsSequential).CompareTo((other.IsDynamic, other.Round, other.IsSequential));
}
