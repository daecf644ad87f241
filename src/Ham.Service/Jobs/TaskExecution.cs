using Quartz;

namespace Ham.Service;

/// <summary>
/// One firing of one task: compute it unless it has an output, and then move the job on. Quartz fires it again if the
/// worker dies at any point, and every step may be repeated.
/// </summary>
internal sealed class TaskExecution(JobStore store, JobPlans plans, Dispatcher dispatcher, Workbench workbench, ILogger<TaskExecution> logger) : IJob
{
    public const int MostAttempts = 4;
    private CancellationToken stopping;

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken)
    {
        stopping = cancellationToken;
        var (id, position) = (context.MergedJobDataMap.GetString("job")!, int.Parse(context.MergedJobDataMap.GetString("position")!));
        using var scope = logger.BeginScope(new Dictionary<string, object> { ["JobId"] = id });

        // Quartz gives a worker only its own build's triggers, so another build here means that the job has been restarted under it.
        if (await Persist(() => store.Find(id)) is not { IsActive: true } job || job.Build != plans.Build)
        {
            return;
        }

        try
        {
            await Run(job, position, await Persist(() => plans.Of(job)));
        }
        catch (Exception exception) when (!stopping.IsCancellationRequested)
        {
            logger.LogError(exception, "Job {JobId} cannot go on", id);
            await Persist(() => store.End(job, "failed", $"The job could not go on: {Names.Printable(exception.Message)}"));
        }
    }

    private async Task Run(Job job, int position, StudyPlan plan)
    {
        var (attempts, isDone) = await Persist(() => store.Progress(job, position));
        var ended = isDone ? (await Persist(() => store.Find(job.Id)))?.Tasks.Done
            : await workbench.InSlot(alone: attempts > 0, threads => Attempt(job, position, plan, attempts, threads), stopping);
        if (ended == plan.Tasks.Count)
        {
            // Assembling the results can kill a worker too, so a repeat of it is counted like a repeat of the task.
            if (isDone)
            {
                await Persist(() => attempts < 2 * MostAttempts ? store.SetAttempts(job, position, attempts + 1) : throw new HamException("assembling its results keeps ending the worker."));
            }

            await Finish(job, plan);
        }
        else if (ended >= Dispatcher.FirstRound(plan) && plan.Tasks[position].Needs.Count == 0)
        {
            await Persist(() => dispatcher.Schedule(job, plan, 2));
        }
    }

    private async Task<long?> Attempt(Job job, int position, StudyPlan plan, int earlierAttempts, int threads)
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
                output = await workbench.Compute(task, token => task.Run(inputs, new WorkContext(plan.Study.Seed, threads, token)), () => IsWanted(job), stopping);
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

    private async Task<Dictionary<string, TaskOutput>> Inputs(Job job, StudyPlan plan, StudyTask task)
    {
        var needs = task.Needs.ToHashSet();
        var positions = Enumerable.Range(0, needs.Count == 0 ? 0 : plan.Tasks.Count).Where(position => needs.Contains(plan.Tasks[position])).ToList();
        return positions.Count == 0 ? [] : ById(plan, await Persist(() => store.Outputs(job, positions[0], positions[^1])));
    }

    private async Task Finish(Job job, StudyPlan plan)
    {
        var outputs = ById(plan, await Persist(() => store.Outputs(job, 0, plan.Tasks.Count)));
        if (outputs.Count < plan.Tasks.Count)
        {
            // Another firing has stored the results and cleared the outputs.
            return;
        }

        var failures = plan.Tasks.Where(task => outputs[task.Id].Failure is not null).Select(task => Names.Printable($"{task.Title}: {outputs[task.Id].Failure}")).ToList();
        var (state, reason) = failures.Count == 0 ? ("succeeded", null) : ("failed", $"{failures.Count} of {outputs.Count} tasks failed, and the results hold the rest. {failures[0]}");
        var results = ResultsFile.ToBytes(plan.Assemble(outputs));
        if (await Persist(() => store.End(job, state, reason, results)))
        {
            logger.LogInformation("Job {JobId} {State}", job.Id, state);
        }
    }

    /// <summary>While the store is away the work goes on.</summary>
    private async Task<bool> IsWanted(Job job)
    {
        try
        {
            return await store.Find(job.Id) is { IsActive: true } now && now.Build == job.Build;
        }
        catch (Exception exception) when (Outage.Is(exception))
        {
            return true;
        }
    }

    private static Dictionary<string, TaskOutput> ById(StudyPlan plan, Dictionary<int, TaskOutput> outputs) => outputs.ToDictionary(output => plan.Tasks[output.Key].Id, output => output.Value);

    private Task<T> Persist<T>(Func<Task<T>> step) => Outage.Outlast(step, logger, stopping);

    private Task Persist(Func<Task> step) => Outage.Outlast(step, logger, stopping);
}
