using System.Text.Json.Serialization;

namespace Ham.Engine;

/// <summary>A derived quantity's estimate with its 95% interval. NaN is written as null.</summary>
internal sealed record DerivedResult(string Name, double Estimate, double StdError, double Lower, double Upper)
{
    /// <inheritdoc cref="Parameter.Symbol"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Symbol { get; init; }

    /// <summary>Its row in a table of estimates.</summary>
    public ParameterResult AsRow() => new(Name, Estimate, StdError, Lower, Upper, AtBound: false, Fixed: false) { Symbol = Symbol, IsDerived = true };
}
