namespace Ham.Diagnostics.Dynamics;

/// <summary>What the model settles to, in a sentence.</summary>
internal static class Answer
{
    public static string Of(Fate fate, string variable)
    {
        string Range() => $"{variable} between {fate.Values.Min():G4} and {fate.Values.Max():G4}";
        return fate.Motion switch
        {
            Motion.Point when fate.Error > 0 => $"Without noise, the model slowly comes to rest, with {variable} at about {fate.Values[0]:G4}.",
            Motion.Point => $"Without noise, the model comes to rest, with {variable} at {fate.Values[0]:G5}.",
            Motion.Cycle => $"Without noise, the model settles to a cycle of {fate.Period} periods, with {Range()}.",
            Motion.QuasiPeriodic => $"Without noise, the model oscillates for ever and never quite repeats, with {Range()}.",
            Motion.Chaos => $"Without noise, the model is chaotic, with {Range()}: paths that start close together move apart.",
            Motion.Explosive when fate.IsUndefined => $"Without noise, the model stops giving numbers within {fate.Periods:N0} periods.",
            Motion.Explosive => $"Without noise, the model explodes within {fate.Periods:N0} periods.",
            _ when fate.IsHeld => "What the model settles to is undecided: only rounding holds its path on a steady state or a cycle that repels.",
            _ => $"What the model settles to is undecided: in {fate.Periods:N0} periods its path neither repeated nor exploded, "
                + "and it did not pass the tests for chaos or for a steady oscillation.",
        };
    }
}
