using Quartz;

namespace Ham.Service;

/// <summary>Hands tasks to Quartz as one trigger each. Quartz does the queueing, the sharing among workers and the recovery.</summary>
internal sealed class Dispatcher(ISchedulerFactory schedulers, JobStore store)
{
    public static readonly JobKey Key = new("task", "ham");

    /// <summary>
    /// Quartz takes the oldest trigger first. Spacing a job's triggers a minute apart, all far in the past,
    /// makes each due at once and yet lets a new job's first tasks go before an older job's later ones.
    /// </summary>
    private static readonly TimeSpan Spacing = TimeSpan.FromMinutes(1), Past = Spacing * (2 * StudyPlan.MaximumTasks);

    public static int FirstRound(StudyPlan plan) => plan.Tasks.Count(task => task.Needs.Count == 0);

    /// <summary>Schedules the tasks that need no other (stage 1) or the rest (stage 2). Doing it twice does no harm.</summary>
    public async Task Schedule(Job job, StudyPlan plan, int stage)
    {
        var (scheduler, start) = (await schedulers.GetScheduler(), DateTimeOffset.UtcNow - Past);
        var positions = Enumerable.Range(0, plan.Tasks.Count).Where(position => plan.Tasks[position].Needs.Count == 0 == (stage == 1));
        foreach (var (turn, position) in positions.Index())
        {
            var trigger = TriggerBuilder.Create()
                .ForJob(Key)
                .WithIdentity($"{job.Build}-{position}", job.Id)
                .WithExecutionGroup(job.Build)
                .UsingJobData("job", job.Id)
                .UsingJobData("position", $"{position}")
                .StartAt(start + (turn * Spacing))
                .WithSimpleSchedule(schedule => schedule.WithMisfireInstruction(SimpleTriggerMisfireInstruction.IgnoreMisfires))
                .Build();
            await scheduler.ScheduleTrigger(trigger, TriggerConflict.Keep);
        }

        await store.SetStage(job, stage);
    }

    /// <summary>Takes a job's waiting tasks out of the queue. One that slips through finds its job ended and does nothing.</summary>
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
