namespace Ham.Models.Language;

/// <summary>What a node of the graph computes.</summary>
internal enum Op
{
    Constant,
    Parameter,

    /// <summary>T, the number of the fit's rows.</summary>
    Count,

    /// <summary>A <see cref="Language.Variable"/> at a lag.</summary>
    Variable,

    /// <summary>In a kernel, a series in memory.</summary>
    Slot,

    /// <summary>In a kernel, one number in memory.</summary>
    Register,

    /// <summary>Its input, as this period's value of a variable that is kept.</summary>
    Keep,

    /// <summary>The mean of its input over the fit's rows.</summary>
    Mean,

    /// <summary>Its input in the first row.</summary>
    First,

    /// <summary>Each element's number. This and the next eight name their <see cref="Axis"/> by its marker.</summary>
    Element,

    /// <summary>An array whose elements are its inputs.</summary>
    Pack,

    /// <summary>The element of its first input at the position of its second.</summary>
    Gather,

    /// <summary>A gather's derivative: the sums of its first input, by the positions of its second.</summary>
    Scatter,

    Total,
    Least,
    Greatest,

    /// <summary>The greatest element, or zero if that is infinite. It cancels wherever it is used, and so has no derivative.</summary>
    Peak,

    /// <summary>The quantile of its first input's elements, at its second.</summary>
    Quantile,

    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Abs,
    Sqrt,
    Round,
    Min,
    Max,

    /// <summary>Of the inputs a, b, x and y: x if a &lt; b, and otherwise y.</summary>
    IfLess,
    IfLessOrEqual,
    IfEqual,

    // Compiled code builds these from the operations above and below.
    Sign,
    Exp,
    Log,
    LogOnePlus,
    Power,
    Tanh,
    Sinh,
    Logistic,
    NormalPdf,
    NormalCdf,

    // Compiled code calls these one lane at a time.
    LogGamma,
    Digamma,
    LogOfGammaQuantile,
    BinomialQuantile,
    NormalQuantile,

    // These too: each is a function of NormalScores.
    StudentScore,
    StudentAtScore,
    GammaScore,
    GammaAtScore,
    BetaScore,
    BetaAtScore,

    // Only compiled code has these.
    MultiplyAdd,
    And,
    Or,
    ShiftToExponent,
    ShiftFromExponent,
}
