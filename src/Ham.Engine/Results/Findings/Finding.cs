namespace Ham.Engine;

/// <summary>The part of the results that bears a finding out.</summary>
internal enum Evidence
{
    Rankings,
    Fits,
    Diagnostics,
    MonteCarlo,
    Reference,
}

/// <summary>A plain sentence or two on what the results show.</summary>
/// <param name="IsCaution">Whether it says what not to trust.</param>
internal sealed record Finding(string Text, Evidence Evidence, bool IsCaution)
{
    public static Finding Answer(string text, Evidence evidence) => new(text, evidence, IsCaution: false);

    public static Finding Caution(string text, Evidence evidence) => new(text, evidence, IsCaution: true);
}
