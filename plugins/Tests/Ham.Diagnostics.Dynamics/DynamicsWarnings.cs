namespace Ham.Diagnostics.Dynamics;

internal static class DynamicsWarnings
{
    private const string Undecided = "undecided", DependsOnStart = "depends-on-start";

    /// <param name="trials">The main path, and then the others from the smallest shock.</param>
    public static IEnumerable<Warning> Of(Trial[] trials, List<Rest> rests, Map map, Sample? data)
    {
        var main = trials[0].Fate;
        if (Explosion(trials, map.Subject, data) is { } explosion)
        {
            yield return new Warning(WarningCodes.Explosive, explosion);
        }

        if (main.IsHeld)
        {
            yield return new Warning(
                Undecided,
                "The motion is undecided: the path keeps falling back onto a steady state or a cycle that repels, and only rounding holds it there. "
                + "Any noise would set it off again.");
        }
        else if (main.Motion == Motion.Undecided)
        {
            var state = main.IsSpreading ? "was still moving outward" : "had settled to nothing that could be named";
            yield return new Warning(
                Undecided,
                $"The motion is undecided: after {main.Periods:N0} periods the path {state}. That is usual at a bifurcation; try values on either side.");
        }

        foreach (var rest in rests.Where(rest => rest.IsStable is null))
        {
            var cause = rest.HasKink ? "the model has a kink or a jump there, so it has no one Jacobian" : "its largest eigenvalue has a modulus of 1";
            var evidence = main.IsClosingIn && main.IsLike(main with { Values = [rest.Value] })
                ? $" The path was still closing in on it after {main.Periods:N0} periods."
                : "";
            yield return new Warning(Undecided, $"The stability of the steady state at {map.Variable} {rest.Value:G5} is undecided: {cause}.{evidence}");
        }

        if (OtherOutcomes(trials) is [_, ..] others)
        {
            var outcomes = others.Select(trial => $"after a shock of {trial.Shock} it {Describe(trial.Fate)}");
            yield return new Warning(DependsOnStart, $"Where the path goes depends on its start: {string.Join("; ", outcomes)}.");
        }
    }

    public static string Origin(Trial trial, Subject subject) =>
        trial.Shock == 0 ? "from the model's own start" : $"after a shock of {trial.Shock} to {subject.Shocked}";

    /// <summary>With data, it is enough that a shock as large as one of its returns sets the model off.</summary>
    private static string? Explosion(Trial[] trials, Subject subject, Sample? data)
    {
        var largestReturn = data is null ? -1 : subject.LargestMove(data);
        var likely = trials.Where((trial, index) => index == 0 || Math.Abs(trial.Shock) <= largestReturn);
        if (likely.FirstOrDefault(trial => trial.Fate.Motion == Motion.Explosive) is not { } found)
        {
            return null;
        }

        var how = found.Fate.IsUndefined ? "leaves the range in which its equations give a number" : "explodes";
        var size = found == trials[0] ? "" : $" The data has larger {(subject.IsPrice ? "returns" : "changes")} than that.";
        return $"With its noise off, the model {how} within {found.Fate.Periods:N0} periods, {Origin(found, subject)}.{size} "
            + $"At these values it cannot describe a {(subject.IsPrice ? "market" : "system")} that lasts.";
    }

    private static List<Trial> OtherOutcomes(Trial[] trials)
    {
        List<Trial> distinct = [trials[0]];
        foreach (var trial in trials.Where(trial => trial.Fate.Motion != Motion.Undecided && trials[0].Fate.Motion != Motion.Undecided))
        {
            if (!distinct.Exists(known => IsSame(known.Fate, trial.Fate)))
            {
                distinct.Add(trial);
            }
        }

        return distinct[1..];
    }

    /// <summary>The other paths are too short to tell weak chaos from quasi-periodic motion.</summary>
    private static bool IsSame(Fate known, Fate other)
    {
        static bool IsIrregular(Fate fate) => fate.Motion is Motion.Chaos or Motion.QuasiPeriodic;
        return known.IsLike(IsIrregular(known) && IsIrregular(other) ? other with { Motion = known.Motion } : other);
    }

    private static string Describe(Fate fate) => fate.Motion switch
    {
        Motion.Point => $"settles at {fate.Values[0]:G5}",
        Motion.Cycle => $"settles to a cycle of {fate.Period} between {fate.Values.Min():G3} and {fate.Values.Max():G3}",
        Motion.Explosive => "explodes",
        _ => $"wanders between {fate.Values.Min():G3} and {fate.Values.Max():G3}",
    };
}
