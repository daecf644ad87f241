namespace Ham.Diagnostics.Dynamics;

/// <summary>A stretch of a path.</summary>
/// <param name="Exponent">The mean log growth of a small disturbance, per period.</param>
/// <param name="Width">The widest range that a part of the state went through.</param>
/// <param name="ValueWidth">The range of what the map observes.</param>
internal sealed record Stretch(double Exponent, double Width, double ValueWidth);

/// <summary>A path, and a small disturbance that is carried along it and rescaled each period (Benettin and others, 1980).</summary>
internal sealed class Orbit
{
    public const double LargestState = 1e12;

    private const double Separation = 1e-8;

    /// <summary>A disturbance that is lost in rounding has shrunk at least this much.</summary>
    private const double LeastGrowth = 1e-8;

    private readonly Map map;
    private readonly CancellationToken cancellation;
    private readonly double[] direction, neighbour;

    public Orbit(Map map, double[] start, CancellationToken cancellation)
    {
        (this.map, this.cancellation) = (map, cancellation);
        (State, direction, neighbour) = ([.. start], new double[map.Size], new double[map.Size]);
        ResetDirection();
    }

    public double[] State { get; }

    /// <summary>What the map observed in the last period.</summary>
    public double Value { get; private set; }

    public int Periods { get; private set; }

    /// <summary>The value in periods 1, 2, 4, 8 and so on.</summary>
    public List<double> Milestones { get; } = [];

    public bool HasExploded { get; private set; }

    /// <summary>Whether the disturbance vanished altogether in the last stretch, whose exponent is then only an upper bound.</summary>
    public bool HasVanished { get; private set; }

    public void Advance()
    {
        Value = map.Advance(State, State);
        Periods++;
        if (int.IsPow2(Periods))
        {
            Milestones.Add(Value);
        }

        HasExploded |= !(Math.Abs(Value) < map.Subject.Exploded && Map.Scale(State) < LargestState);
    }

    /// <summary>Goes on for some periods, or until the path explodes.</summary>
    public Stretch Run(int periods)
    {
        cancellation.ThrowIfCancellationRequested();
        double[] low = [.. State], high = [.. State];
        var growth = 0.0;
        var (lowest, highest) = (double.PositiveInfinity, double.NegativeInfinity);
        HasVanished = false;
        for (var t = 0; t < periods && !HasExploded; t++)
        {
            growth += AdvanceWithNeighbour();
            (lowest, highest) = (Math.Min(lowest, Value), Math.Max(highest, Value));
            for (var i = 0; i < State.Length; i++)
            {
                (low[i], high[i]) = (Math.Min(low[i], State[i]), Math.Max(high[i], State[i]));
            }
        }

        return new Stretch(growth / periods, high.Zip(low, (most, least) => most - least).DefaultIfEmpty().Max(), highest - lowest);
    }

    /// <summary>Moves every part of the state a little, and each by a different amount, to leave any line that the map keeps to.</summary>
    public void Nudge(double size)
    {
        for (var i = 0; i < State.Length; i++)
        {
            State[i] += size / Math.Sqrt(i + 2);
        }
    }

    private double AdvanceWithNeighbour()
    {
        var separation = Separation * Map.Scale(State);
        for (var i = 0; i < State.Length; i++)
        {
            neighbour[i] = State[i] + (separation * direction[i]);
        }

        map.Advance(neighbour, neighbour);
        Advance();
        for (var i = 0; i < State.Length; i++)
        {
            direction[i] = neighbour[i] - State[i];
        }

        var length = Normalise();
        if (length > 0 && double.IsFinite(length))
        {
            return Math.Log(length / separation);
        }

        // The disturbance has vanished, or the neighbour lay outside the map's domain.
        ResetDirection();
        HasVanished |= length == 0;
        return length == 0 ? Math.Log(LeastGrowth) : 0;
    }

    private void ResetDirection()
    {
        for (var i = 0; i < direction.Length; i++)
        {
            direction[i] = Math.Cos(i + 1);
        }

        Normalise();
    }

    private double Normalise()
    {
        var squares = 0.0;
        foreach (var part in direction)
        {
            squares += part * part;
        }

        var length = Math.Sqrt(squares);
        for (var i = 0; i < direction.Length; i++)
        {
            direction[i] /= length;
        }

        return length;
    }
}
