using Quartz;

namespace Ham.Service;

/// <summary>
/// Hands turns to Quartz as one trigger each. Quartz does the queueing, the sharing among workers and the recovery.
/// It takes the oldest trigger first, so a trigger's time, always in the past, is its place: recovered turns, then every job's
/// first lane in the order of arrival, then every job's second lane. A free worker thus goes to the job that holds the fewest.
/// </summary>
internal sealed class Dispatcher(ISchedulerFactory schedulers, JobStore store)
{
    public const string JobEntry = "job", TurnEntry = "turn";

    /// <summary>The most tasks that one job runs at once.</summary>
    private const int MostLanes = 2048;

    public static readonly JobKey Key = new("task", "ham");

    /// <summary>Far longer than a turn waits, so that its age gains it no place.</summary>
    private static readonly TimeSpan LaneSpacing = TimeSpan.FromDays(7);

    /// <summary>A time before that of any turn.</summary>
    public static DateTimeOffset Front => DateTimeOffset.UnixEpoch.AddDays(1);

    public static int FirstRound(StudyPlan plan) => plan.Tasks.Count(task => task.Needs.Count == 0);

    /// <summary>Opens a round of the job's tasks. Doing it twice does no harm.</summary>
    public async Task Open(Job job, int round)
    {
        await Offer(job, Turn.First(round), mayBeTaken: true);
        await store.SetStage(job, round);
    }

    /// <summary>Queues a turn unless it is queued or has been taken.</summary>
    public async Task Offer(Job job, Turn turn, bool mayBeTaken)
    {
        if (turn.Lane >= MostLanes || (mayBeTaken && await store.IsTaken(job, turn)))
        {
            return;
        }

        var trigger = TriggerBuilder.Create()
            .ForJob(Key)
            .WithIdentity($"{job.Build}-{turn.Name}", job.Id)
            .WithExecutionGroup(job.Build)
            .UsingJobData(JobEntry, job.Id)
            .UsingJobData(TurnEntry, turn.Name)
            .StartAt(DateTimeOffset.UtcNow - ((MostLanes - turn.Lane) * LaneSpacing))
            .WithSimpleSchedule(schedule => schedule.WithMisfireInstruction(SimpleTriggerMisfireInstruction.IgnoreMisfires))
            .Build();
        var scheduler = await schedulers.GetScheduler();
        await scheduler.ScheduleTrigger(trigger, TriggerConflict.Keep);
    }

    /// <summary>Takes a job's waiting turns out of the queue. One that slips through finds its job ended and does nothing.</summary>
    public async Task Withdraw(Job job)
    {
        var scheduler = await schedulers.GetScheduler();
        var waiting = await scheduler.QueryTriggers(new TriggerQuery { Group = GroupMatcher<TriggerKey>.GroupEquals(job.Id), Take = PagedQuery.All });
        foreach (var keys in waiting.Items.Select(trigger => trigger.Key).Chunk(200))
        {
            await scheduler.UnscheduleJobs(keys);
        }
    }
}
