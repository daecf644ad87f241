namespace Ham.Abstractions;

/// <summary>Runs an equation down a sample.</summary>
internal sealed class EquationReturns(EquationModel model, History history, int burnIn, string fractionName, IReadOnlyList<Parameter> parameters) : IReturnFunction
{
    public int BurnIn => burnIn;

    /// <summary>Whether the equation gives a fraction shows only when it runs.</summary>
    public string? FractionName
    {
        get
        {
            var fraction = new double[history.Return.Length];
            Evaluate([.. parameters.Select(parameter => parameter.Typical)], new double[fraction.Length], fraction);
            return Array.TrueForAll(fraction, double.IsNaN) ? null : fractionName;
        }
    }

    public void Evaluate(ReadOnlySpan<double> theta, Span<double> returns, Span<double> fraction)
    {
        Array.Clear(history.State);
        for (var t = 0; t < history.Return.Length; t++)
        {
            (returns[t], fraction[t]) = model.Advance(new Period(history, t), theta);
        }
    }
}
