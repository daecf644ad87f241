namespace Ham.Models.ShiZheng;

/// <summary>A signal's distribution at one point in each row.</summary>
internal sealed class SignalAt
{
    private readonly Signal signal;

    public SignalAt(Signal signal, int length)
    {
        this.signal = signal;
        (Point, Density, Tail) = (new(1, length), new(1, length), new(1, length));

        // The normal's partial mean is its density, so one series serves as both.
        PartialMean = signal == Signal.Gaussian ? Density : new(1, length);
    }

    public SeriesMatrix Point { get; }

    public SeriesMatrix Density { get; }

    public SeriesMatrix Tail { get; }

    public SeriesMatrix PartialMean { get; }

    public void Update() => signal.Evaluate(Point.Padded(0), Density.Padded(0), Tail.Padded(0), PartialMean.Padded(0));
}
