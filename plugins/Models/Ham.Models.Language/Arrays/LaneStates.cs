namespace Ham.Models.Language;

/// <summary>Moves a <see cref="PeriodPlan"/>'s lags to and from one lane of a matrix that has a series for each number of the state.</summary>
internal static class LaneStates
{
    public static void LoadLane(this PeriodPlan plan, CellMemory memory, SeriesMatrix states, int lane)
    {
        var series = 0;
        foreach (var cell in plan.StateCells)
        {
            foreach (ref var value in memory[cell])
            {
                value = states[series++][lane];
            }
        }
    }

    public static void StoreLane(this PeriodPlan plan, CellMemory memory, SeriesMatrix states, int lane)
    {
        var series = 0;
        foreach (var cell in plan.StateCells)
        {
            foreach (var value in memory[cell])
            {
                states[series++][lane] = value;
            }
        }
    }
}
