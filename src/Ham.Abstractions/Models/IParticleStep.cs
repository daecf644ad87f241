namespace Ham.Abstractions;

/// <summary>Moves particles through the rows of a sample. A matrix holds one series for each state, with a value for each particle.</summary>
public interface IParticleStep
{
    /// <summary>How many numbers a particle carries from one row to the next.</summary>
    int StateCount { get; }

    /// <summary>The first rows, which only move the state and count in no likelihood.</summary>
    int BurnIn => 0;

    /// <summary>The names of the series whose filtered paths the results should show.</summary>
    IReadOnlyList<string> OutputNames => [];

    /// <summary>The left sides of a system's equations, whose fitted values the results should show.</summary>
    IReadOnlyList<string> EquationNames => [];

    /// <summary>How many numbers hold a row's randomness, for <see cref="Replay"/>. With none, paths are smoothed at a fixed lag.</summary>
    int DrawCount => 0;

    /// <summary>Where and why a particle first got no number in a step that was given outputs, as a sentence; null if it cannot tell.</summary>
    string? FirstUndefined => null;

    /// <summary>Takes the parameters, and draws the state before the first row.</summary>
    void Start(ReadOnlySpan<double> theta, SeriesMatrix state, IShocks shocks);

    /// <summary>Draws a row's state from the one before, and adds to each particle's log weight the log density of the row's log price.</summary>
    /// <param name="row">The sample's row.</param>
    /// <param name="before">The state of the row before, which must stay as it is.</param>
    /// <param name="after">Takes this row's state.</param>
    /// <param name="logWeights">One series, to add to.</param>
    /// <param name="shocks">The only source of randomness to use.</param>
    /// <param name="outputs">
    /// If given, takes each particle's expected return; each of <see cref="OutputNames"/>; for each of <see cref="EquationNames"/>
    /// its value in the data and its expected value; and the <see cref="DrawCount"/> draws.
    /// </param>
    void Step(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix logWeights, IShocks shocks, SeriesMatrix? outputs);

    /// <summary>
    /// Takes a row's step again from another past, under the draws that a step gave. It adds to each log weight the log density of
    /// those draws and of the row's data, up to a term that no past changes, and writes the outputs of <see cref="OutputNames"/>.
    /// The best draws are the new values of the hidden variables, since the state then forgets its past.
    /// </summary>
    void Replay(int row, SeriesMatrix before, SeriesMatrix draws, SeriesMatrix after, SeriesMatrix logWeights, SeriesMatrix outputs) =>
        throw new NotSupportedException("A step that has draws must replay them.");
}

/// <summary>Independent random numbers, many at a time.</summary>
public interface IShocks
{
    /// <summary>Fills <paramref name="values"/> with standard normal draws.</summary>
    void Normal(Span<double> values);

    /// <summary>Fills <paramref name="values"/> with uniform draws strictly between 0 and 1.</summary>
    void Uniform(Span<double> values);
}
