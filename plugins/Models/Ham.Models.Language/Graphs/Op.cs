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

    // Only compiled code has these.
    MultiplyAdd,
    And,
    Or,
    ShiftToExponent,
    ShiftFromExponent,
}
