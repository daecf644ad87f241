namespace Ham.Models.Language;

/// <summary>Finds the line at which a particle got no number, by working its last step out again from the filter's memory.</summary>
internal sealed class UndefinedParticles(ParticlePlan plan, Workspace memory, string file, Sample sample)
{
    /// <summary>The square of a state beyond this overflows in a density.</summary>
    private const double Exploded = 1e100;

    /// <summary>Null if every particle starts with numbers.</summary>
    public string? AtStart(SeriesMatrix start) => plan.WeighedStates
        .Select(one => Explain(one.State.Initial!, FirstNotFinite(start[plan.IndexOf(one.State, 1)]), start, "before the first row"))
        .FirstOrDefault(cause => cause is not null);

    /// <summary>Null if the step left every particle its numbers.</summary>
    public string? InStep(int row, SeriesMatrix before, SeriesMatrix after, ReadOnlySpan<double> logWeights, SeriesMatrix outputs)
    {
        var when = $"on {sample.DayAt(row)}";
        var ofStates = plan.WeighedStates
            .Select(one => Explain(one.Now, FirstNotFinite(after[plan.IndexOf(one.State, 1)]), before, when) ?? Explosion(one.State, after, when))
            .FirstOrDefault(cause => cause is not null);
        var ofOutputs = plan.Outputs.Select((output, i) => Explain(output, FirstInfinite(outputs[1 + i]), before, when));
        return ofStates
            ?? Explain(plan.LogDensity, AreFinite(logWeights) ? -1 : logWeights.IndexOf(double.NaN), before, when)
            ?? ofOutputs.FirstOrDefault(cause => cause is not null);
    }

    private static bool AreFinite(ReadOnlySpan<double> values) => values.IsEmpty || double.IsFinite(Series.Mean(values));

    private static int FirstNotFinite(ReadOnlySpan<double> values) =>
        AreFinite(values) ? -1 : values.IndexOfAny(double.NaN, double.PositiveInfinity, double.NegativeInfinity);

    private static int FirstInfinite(ReadOnlySpan<double> values) =>
        AreFinite(values) ? -1 : values.IndexOfAny(double.PositiveInfinity, double.NegativeInfinity);

    private string? Explosion(Variable state, SeriesMatrix after, string when) => Math.Abs(Series.Mean(after[plan.IndexOf(state, 1)])) > Exploded
        ? $"{file}, line {state.Now!.Inputs[0].Place.Line}, lets {state.Name} pass {Exploded:0e0} {when}, on its way to overflow."
        : null;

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
            : memory.Registers[plan.RegisterOf(node)];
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
