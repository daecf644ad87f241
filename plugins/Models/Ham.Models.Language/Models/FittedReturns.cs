namespace Ham.Models.Language;

/// <summary>A model file's return, fraction and outputs on one sample.</summary>
internal sealed class FittedReturns(CompiledModel model, Sample sample, string fractionName) : IReturnFunction
{
    private readonly Equations equations = model.Equations;

    public int BurnIn => equations.BurnIn;

    public string? FractionName => equations.Fraction is null ? null : fractionName;

    private IRows Rows => field ??= model.Rows(
        "returns", () => [equations.Observed.FittedReturn, equations.Fraction ?? equations.Graph.Constant(double.NaN)], sample);

    public void Evaluate(ReadOnlySpan<double> theta, Span<double> returns, Span<double> fraction)
    {
        Rows.Evaluate(theta);
        Rows[0].CopyTo(returns);
        Rows[1].CopyTo(fraction);
    }

    public IReadOnlyList<FittedEquation> Equations(ReadOnlySpan<double> theta)
    {
        if (!equations.IsSystem)
        {
            return [];
        }

        var each = equations.Observed.Each;
        var rows = model.Rows("equations", () => each.SelectMany(one => new[] { equations.Missing.WhereKnown(one.Left), one.Expected }), sample);
        rows.Evaluate(theta);
        return [.. each.Select((equation, i) => new FittedEquation(equation.Name, rows[2 * i].ToArray(), rows[(2 * i) + 1].ToArray()))];
    }

    public IReadOnlyDictionary<string, IReadOnlyList<double>> Outputs(ReadOnlySpan<double> theta)
    {
        if (equations.Outputs.Count == 0)
        {
            return new Dictionary<string, IReadOnlyList<double>>();
        }

        var rows = model.Rows("outputs", () => equations.Outputs.Values, sample);
        rows.Evaluate(theta);
        return equations.Outputs.Keys.Index().ToDictionary(output => output.Item, IReadOnlyList<double> (output) => rows[output.Index].ToArray());
    }
}
