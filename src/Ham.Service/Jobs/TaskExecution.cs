using Quartz;

namespace Ham.Service;

/// <summary>
/// One firing of one turn: take a task, compute it unless it has an output, and move the job on. Quartz fires it again if the
/// worker dies at any point, and every step may be repeated.
/// </summary>
internal sealed class TaskExecution(
    JobStore store, JobPlans plans, Dispatcher dispatcher, Slots slots, Workbench workbench, ILogger<TaskExecution> logger) : IJob
{
    public const int MostAttempts = 4;

    /// <summary>Far longer than a stopping scheduler takes to signal its firings.</summary>
    private static readonly TimeSpan SignalWait = TimeSpan.FromSeconds(10);

    private CancellationToken stopping;
    private IJobExecutionContext firing = null!;

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken)
    {
        (firing, stopping) = (context, cancellationToken);
        var id = context.MergedJobDataMap.GetString(Dispatcher.JobEntry)!;
        using var scope = logger.BeginScope(new Dictionary<string, object> { ["JobId"] = id });

        // Quartz gives a worker only its own build's triggers, so another build here means that the job has been restarted under it.
        if (await Persist(() => store.Find(id)) is not { IsActive: true } job || job.Build != plans.Build)
        {
            return;
        }

        // A trigger without a turn was recovered from a store of the first schema, and its job has been restarted since.
        if (!context.MergedJobDataMap.TryGetValue(Dispatcher.TurnEntry, out var turn))
        {
            return;
        }

        try
        {
            await Take(job, Turn.Parse((string)turn!), await Persist(() => plans.Of(job, stopping)));
        }
        catch (SchedulerException) when (context.Scheduler.Status is SchedulerStatus.ShuttingDown or SchedulerStatus.Shutdown)
        {
            // A stopping scheduler queues no further turn, and hands back only a firing that ends by its signal to stop.
            await Task.Delay(SignalWait, stopping);
            throw;
        }
        catch (Exception exception) when (!stopping.IsCancellationRequested)
        {
            logger.LogError(exception, "Job {JobId} cannot go on", id);
            var cause = MemoryLimit.IsCause(exception) ? MemoryLimit.Explain() : StoreRefusal.Behind(exception)?.Message ?? exception.Message;
            await Persist(() => store.End(job, "failed", $"The job could not go on: {Names.Printable(cause)}"));
        }
    }

    private async Task Take(Job job, Turn turn, StudyPlan plan)
    {
        var round = Enumerable.Range(0, plan.Tasks.Count).Where(position => plan.Tasks[position].Needs.Count == 0 == (turn.Round == 1)).ToList();
        var earlierTasks = turn.Round == 1 ? 0 : plan.Tasks.Count - round.Count;
        if (await Persist(() => store.Claim(job, turn, round, earlierTasks)) is not { } claim)
        {
            return;
        }

        // A lane opens the next as it starts, so that a turn is always waiting for a worker that has nothing else to do.
        if (claim.MoreWait && turn.Step == 0)
        {
            await Persist(() => dispatcher.Offer(job, turn.NextLane(), mayBeTaken: claim.IsRepeat));
        }

        var goesOn = await Run(job, turn, claim, plan);
        if (claim.MoreWait && goesOn)
        {
            await Persist(() => dispatcher.Offer(job, turn.NextInLane(), mayBeTaken: claim.IsRepeat));
        }
    }

    /// <summary>Whether the task has ended, and its round is still open.</summary>
    private async Task<bool> Run(Job job, Turn turn, Claim claim, StudyPlan plan)
    {
        var (position, attempts, isDone) = (claim.Position, claim.Attempts, claim.IsDone);
        var ended = isDone ? (await Persist(() => store.Find(job.Id)))?.Tasks.Done : await RunInSlot(job, turn, claim, plan);
        if (ended == plan.Tasks.Count)
        {
            // Assembling the results can kill a worker too, so a repeat of it is counted like a repeat of the task.
            if (isDone)
            {
                await Persist(() => attempts < 2 * MostAttempts ? store.SetAttempts(job, position, attempts + 1) : throw new HamException("assembling its results keeps ending the worker."));
            }

            await Finish(job, plan);
            return false;
        }

        if (ended >= Dispatcher.FirstRound(plan) && plan.Tasks[position].Needs.Count == 0)
        {
            await Persist(() => dispatcher.Open(job, round: 2));
            return false;
        }

        return ended is not null;
    }

    /// <summary>The number of the job's tasks that have ended; null if this one has not.</summary>
    private async Task<long?> RunInSlot(Job job, Turn turn, Claim claim, StudyPlan plan)
    {
        using var place = await slots.Take(alone: claim.Attempts > 0, stopping);
        var ended = place.IsLost ? null : await Attempt(job, claim.Position, plan, claim.Attempts, place);
        if (ended is null && place.IsLost)
        {
            logger.LogInformation("Handed back {Task} of job {JobId}, which needs more than the spare slot", plan.Tasks[claim.Position].Title, job.Id);
            await Persist(() => store.SetAttempts(job, claim.Position, claim.Attempts));
            await Persist(() => dispatcher.HandBack(job, turn, firing.Trigger.StartTimeUtc));
        }

        return ended;
    }

    private async Task<long?> Attempt(Job job, int position, StudyPlan plan, int earlierAttempts, Slots.Place place)
    {
        var task = plan.Tasks[position];
        var output = earlierAttempts >= MostAttempts ? task.Fail($"The task was given up: its worker died {earlierAttempts} times while running it.") : null;
        try
        {
            if (output is null)
            {
                await Persist(() => store.SetAttempts(job, position, earlierAttempts + 1));
                var inputs = await Inputs(job, plan, task);
                logger.LogInformation("Starting {Task} of job {JobId}, attempt {Attempt}", task.Title, job.Id, earlierAttempts + 1);
                output = await Compute(job, plan, task, inputs, place);
            }
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            // An orderly stop is not the task's fault.
            await store.SetAttempts(job, position, earlierAttempts).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }

        logger.LogInformation("{Outcome} {Task} of job {JobId}", output is null ? "Stopped" : output.Failure is null ? "Finished" : "Failed", task.Title, job.Id);
        return output is null ? null : await Persist(() => store.Save(job, position, output));
    }

    private Task<TaskOutput?> Compute(Job job, StudyPlan plan, StudyTask task, Dictionary<string, TaskOutput> inputs, Slots.Place place)
    {
        var (done, gate) = (0.0, new Lock());
        void Note(double share)
        {
            // A task's threads report in any order.
            lock (gate)
            {
                done = share > done ? Math.Min(share, 1) : done;
            }
        }

        // The first poll comes after a quick task has ended, so that costs the store no write.
        async Task<bool> Poll()
        {
            JobProgress.Report(firing, job, task, done);
            return await IsWanted(job) && place.Keep();
        }

        return workbench.Compute(task, token => task.Run(inputs, new WorkContext(plan.Study.Seed, place.Threads, token).Watched(Note)), Poll, stopping);
    }

    private async Task<Dictionary<string, TaskOutput>> Inputs(Job job, StudyPlan plan, StudyTask task)
    {
        var needs = task.Needs.ToHashSet();
        var positions = Enumerable.Range(0, needs.Count == 0 ? 0 : plan.Tasks.Count).Where(position => needs.Contains(plan.Tasks[position])).ToList();
        return positions.Count == 0 ? [] : JobPlans.ById(plan, await Persist(() => store.Outputs(job, positions[0], positions[^1])));
    }

    private async Task Finish(Job job, StudyPlan plan)
    {
        var outputs = JobPlans.ById(plan, await Persist(() => store.Outputs(job, 0, plan.Tasks.Count)));
        if (outputs.Count < plan.Tasks.Count)
        {
            // Another firing has stored the results and cleared the outputs.
            return;
        }

        var failures = plan.Tasks.Where(task => outputs[task.Id].Failure is not null).Select(task => Names.Printable($"{task.Title}: {outputs[task.Id].Failure}")).ToList();
        var (state, reason) = failures.Count == 0 ? ("succeeded", null) : ("failed", $"{failures.Count} of {outputs.Count} tasks failed, and the results hold the rest. {StudyAdvice.Reword(failures[0])}");
        var results = ResultsFile.ToBytes(plan.Assemble(outputs));
        if (await Persist(() => store.End(job, state, reason, results)))
        {
            logger.LogInformation("Job {JobId} {State}", job.Id, state);
        }

        // A lane that never got a worker is still waiting.
        if (plan.Tasks.Count > 1)
        {
            await Persist(() => dispatcher.Withdraw(job));
        }
    }

    /// <summary>While the store cannot be asked the work goes on.</summary>
    private async Task<bool> IsWanted(Job job)
    {
        try
        {
            return await store.Find(job.Id) is { IsActive: true } now && now.Build == job.Build;
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            return true;
        }
    }

    private Task<T> Persist<T>(Func<Task<T>> step) => Outage.Outlast(step, logger, stopping);

    private Task Persist(Func<Task> step) => Outage.Outlast(step, logger, stopping);
}
