namespace Ham.Abstractions;

/// <summary>What a system knows in period t.</summary>
public readonly struct SystemPeriod
{
    private readonly SystemHistory history;
    private readonly int row;

    internal SystemPeriod(SystemHistory history, int row) => (this.history, this.row) = (history, row);

    /// <summary>Numbers that start at zero and carry over from each period to the next. Keep state here, never in a field.</summary>
    public Span<double> State => history.State;

    /// <summary>A series at t - lag, as it was read. The lag is 1 or more for an observed series, and may be 0 for an outside one.</summary>
    public double Series(string name, int lag) => history.Read(name, row, lag);
}
