namespace Ham.Service;

/// <summary>
/// A job's right to run one task: whichever is its next when a worker comes to it. A job has a lane for each task that it runs
/// at once, and a lane's turns follow one another.
/// </summary>
/// <param name="Round">1 for the tasks that need no other, 2 for the rest.</param>
internal sealed record Turn(int Round, int Lane, int Step)
{
    public static Turn First(int round) => new(round, 0, 0);

    public static Turn Parse(string name)
    {
        var parts = Array.ConvertAll(name.Split('-'), int.Parse);
        return new(parts[0], parts[1], parts[2]);
    }

    public string Name => $"{Round}-{Lane}-{Step}";

    public Turn NextInLane() => this with { Step = Step + 1 };

    public Turn NextLane() => new(Round, Lane + 1, 0);
}

/// <summary>The task that a turn has taken.</summary>
/// <param name="IsRepeat">Whether an earlier firing of the turn took it.</param>
/// <param name="MoreWait">Whether the round has tasks that no turn has taken.</param>
internal sealed record Claim(int Position, int Attempts, bool IsDone, bool IsRepeat, bool MoreWait);
