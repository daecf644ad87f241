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

    /// <summary>The execution group of the turns that may try a spare slot. That of the others is the build itself.</summary>
    public static string SpareGroup(string build) => $"{build}-spare";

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

        var place = DateTimeOffset.UtcNow - ((MostLanes - turn.Lane) * LaneSpacing);
        await Queue(job, turn, turn.Name, turn.Lane == 0 ? SpareGroup(job.Build) : job.Build, place);
    }

    /// <summary>Puts a turn that has lost the spare slot back in its place, to wait for an ordinary one.</summary>
    public Task HandBack(Job job, Turn turn, DateTimeOffset place) => Queue(job, turn, $"{turn.Name}-again", job.Build, place);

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

    private async Task Queue(Job job, Turn turn, string name, string group, DateTimeOffset place)
    {
        var trigger = TriggerBuilder.Create()
            .ForJob(Key)
            .WithIdentity($"{job.Build}-{name}", job.Id)
            .WithExecutionGroup(group)
            .UsingJobData(JobEntry, job.Id)
            .UsingJobData(TurnEntry, turn.Name)
            .StartAt(place)
            .WithSimpleSchedule(schedule => schedule.WithMisfireInstruction(SimpleTriggerMisfireInstruction.IgnoreMisfires))
            .Build();
        var scheduler = await schedulers.GetScheduler();
        await scheduler.ScheduleTrigger(trigger, TriggerConflict.Keep);
    }
}
