namespace Ham.Models.Language;

/// <summary>Finds the line at which a particle got no number, by working its last step out again from the filter's memory.</summary>
internal sealed class UndefinedParticles(ParticlePlan plan, Workspace memory, string file, Sample sample)
{
    /// <summary>Null if every particle starts with numbers.</summary>
    public string? AtStart(SeriesMatrix start) => plan.WeighedStates
        .Select(state => Explain(state.Initial!, FirstNotFinite(start[plan.IndexOf(state, 1)]), start, "before the first row"))
        .FirstOrDefault(cause => cause is not null);

    /// <summary>Null if the step left every particle its numbers.</summary>
    public string? InStep(int row, SeriesMatrix before, SeriesMatrix after, ReadOnlySpan<double> logWeights)
    {
        var when = $"on {sample.Dates[row]:O}";
        var ofStates = plan.WeighedStates
            .Select(state => Explain(state.Now!, FirstNotFinite(after[plan.IndexOf(state, 1)]), before, when))
            .FirstOrDefault(cause => cause is not null);
        return ofStates ?? Explain(plan.LogDensity, logWeights.IndexOf(double.NaN), before, when);
    }

    private static int FirstNotFinite(ReadOnlySpan<double> values) =>
        values.IndexOfAny(double.NaN, double.PositiveInfinity, double.NegativeInfinity);

    /// <param name="particle">Negative for none.</param>
    private string? Explain(Node root, int particle, SeriesMatrix before, string when)
    {
        if (particle < 0)
        {
            return null;
        }

        double Read(Node node, int _) =>
            node.IsState ? before[plan.IndexOf(node.Variable!, node.Lag)][particle]
            : Dependencies.IsShock(node) ? memory[node.Variable!][particle]
            : memory.Registers[plan.FromData[node]];
        var interpreter = new Interpreter(index => memory.Registers[index], Read, rows: 1, burnIn: 0) { IsOneStep = true };
        if (double.IsFinite(interpreter.Value(root, 0)))
        {
            return null;
        }

        var (origin, _) = interpreter.Origin(root, 0);
        var cause = Explanations.Cause(origin, [.. origin.Inputs.Select(input => interpreter.Value(input, 0))]);
        return $"{file}, line {origin.Place.Line}, gives no number {when}: {cause}.";
    }
}
