namespace Ham.Diagnostics.Dynamics;

internal static class DynamicsTables
{
    private const int EigenvaluesShown = 4;

    public static List<Table> Of(ModelDynamics dynamics, Map map, Trial main, Sweep? sweep, IReadOnlyList<string> modelNotes) =>
        [Attractor(dynamics, map, main, sweep, modelNotes), Rests(dynamics), .. sweep is null ? [] : new[] { Changes(dynamics, sweep.Axis) }];

    private static Table Attractor(ModelDynamics dynamics, Map map, Trial main, Sweep? sweep, IReadOnlyList<string> modelNotes)
    {
        var (fate, subject) = (main.Fate, map.Subject);
        var still = subject.IsPrice ? "the fundamental" : "any outside series";
        var method = $"The noise is off and {still} still. The path is followed {DynamicsWarnings.Origin(main, subject)}.";
        List<string> notes = [Answer.Of(fate, map.Variable), method, .. modelNotes];
        if (map.IsPriceFree)
        {
            notes.Add($"Nothing ties {subject.Noun} to a level, so the {subject.Change} is shown. Unless its mean is zero, {subject.Noun} drifts without end.");
        }

        if (fate.HasCounter)
        {
            notes.Add($"A part of the state grows steadily, as a counter of periods does, so the motion named is that of {subject.Noun} alone.");
        }

        if (double.IsNegativeInfinity(fate.Exponent))
        {
            notes.Add("The exponent is minus infinity: a small disturbance vanishes altogether.");
        }

        if (sweep is null)
        {
            notes.Add("No parameter changes the motion, so there is no bifurcation diagram.");
        }

        double? lowest = fate.Values.Length == 0 ? null : fate.Values.Min();
        double? highest = fate.Values.Length == 0 ? null : fate.Values.Max();
        string[] columns = ["attractor", "period", "Lyapunov exponent", "variable", "lowest", "highest"];
        Cell[] row = [dynamics.Attractor ?? "undecided", (double?)dynamics.Period, dynamics.Lyapunov, dynamics.Variable, lowest, highest];
        return new Table("attractor", "What the model settles to", columns, [row]) { Notes = notes };
    }

    private static Table Rests(ModelDynamics dynamics)
    {
        Cell[] Row(SteadyState rest) =>
        [
            dynamics.Variable,
            rest.Value,
            rest.Stable switch { true => "stable", false => "unstable", null => "undecided" },
            rest.Eigenvalues.Count == 0 ? null : (double?)rest.Eigenvalues[0].Modulus,
            string.Join(", ", rest.Eigenvalues.Where(value => value.Imaginary >= 0).Take(EigenvaluesShown).Select(Show)),
        ];
        var note = dynamics.SteadyStates.Count switch
        {
            0 => "The search found none.",
            SteadyStates.MostListed => $"The search stops at {SteadyStates.MostListed}; there may be more.",
            _ => "A steady state is stable if every eigenvalue has a modulus below 1. Those that are 1 by construction are left out.",
        };
        string[] columns = ["variable", "steady state", "stability", "largest modulus", "largest eigenvalues"];
        const string OnUndecided = "Undecided means that the eigenvalues cannot tell: the largest has a modulus of 1, or the model has a kink there.";
        string[] notes = dynamics.SteadyStates.Any(rest => rest.Stable is null) ? [note, OnUndecided] : [note];
        return new Table("steady-states", "Steady states", columns, [.. dynamics.SteadyStates.Select(Row)]) { Notes = notes };
    }

    private static Table Changes(ModelDynamics dynamics, Axis axis)
    {
        Cell[] Row(StabilityChange change) =>
            [axis.Name, change.At, Math.Round(change.SteadyState, 4) + 0.0, change.StableBelow ? "below" : "above", change.Kind];
        var range = $"{axis.Name} from {axis.Lower:G6} to {axis.Upper:G6}, with the other parameters held";
        var note = dynamics.StabilityChanges.Count == 0 ? $"None was found for {range}." : $"For {range}.";
        string[] columns = ["parameter", "value", "steady state", "stable", "bifurcation"];
        return new Table("stability-changes", "Where a steady state's stability changes", columns, [.. dynamics.StabilityChanges.Select(Row)])
        {
            Notes = [note],
        };
    }

    private static string Show(Eigenvalue value)
    {
        var real = Math.Round(value.Real, 4) + 0.0;
        return value.Imaginary == 0 ? $"{real:0.####}" : $"{real:0.####} ± {value.Imaginary:0.####}i";
    }
}
