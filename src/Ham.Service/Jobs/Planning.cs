namespace Ham.Service;

/// <summary>Checks and plans submissions side by side, each on a thread of its own and within the server's limits.</summary>
internal sealed class Planning(JobPlans plans, ServerOptions options, ILogger<Planning> logger) : IDisposable
{
    /// <summary>Beyond either, planning can take seconds and hundreds of megabytes.</summary>
    private const int LargeUploadBytes = 1 << 20, LargeSimulationPeriods = 20_000;

    /// <summary>These bound the memory that planning takes. Large studies have their own, so that a small one never waits for them.</summary>
    private readonly SemaphoreSlim smallSlots = new(16), largeSlots = new(2);

    /// <exception cref="HamException">The study or its data is wrong, or over a limit.</exception>
    /// <exception cref="QueueFullException">No slot came free within the time limit.</exception>
    public async Task<(StudyPlan Plan, List<JobFile> Files)> Plan(Submission submission, CancellationToken abandoned)
    {
        var (study, files) = await Accept(submission, abandoned);
        var simulatedRows = study.MonteCarlo is { } spec ? (long)spec.Periods * (spec.Groups ?? 1) : 0;
        var isLarge = IsLarge(submission) || simulatedRows > LargeSimulationPeriods;
        var plan = await InTurn(isLarge, stop => plans.Create(study, files, options.TasksPerJob, stop), abandoned);
        CheckSearches(plan.Tasks.Sum(task => (double)task.Searches));
        return (plan, files);
    }

    /// <summary>The part of planning that reads no data.</summary>
    public async Task<(Study Study, List<JobFile> Files)> Accept(Submission submission, CancellationToken abandoned)
    {
        var (study, files) = await InTurn(isLarge: false, _ => plans.Accept(submission), abandoned);
        CheckSearches(FewestSearches(study));
        return (study, files);
    }

    public static bool IsLarge(Submission submission) => submission.Bytes > LargeUploadBytes;

    public Task<T> InTurn<T>(bool isLarge, Func<CancellationToken, T> step, CancellationToken abandoned) =>
        InSlot(isLarge ? largeSlots : smallSlots, step, abandoned);

    public void Dispose()
    {
        smallSlots.Dispose();
        largeSlots.Dispose();
    }

    /// <summary>What the study alone shows. Windows multiply it, and only the data tells how many there are.</summary>
    private static double FewestSearches(Study study) => study.Samples.Sum(sample => sample.Models.Sum(model =>
    {
        var starts = sample.Estimators.Where(model.Takes).Sum(estimator => (double)estimator.Starts);
        if (study.MonteCarlo is { } monteCarlo)
        {
            return starts * monteCarlo.Replications;
        }

        return model.At is null ? starts : 0;
    }));

    private void CheckSearches(double searches)
    {
        if (searches > options.SearchesPerJob)
        {
            throw new HamException(
                $"The study asks for at least {searches:N0} local searches, over this server's limit of {options.SearchesPerJob:N0}; use fewer starts, or split it.");
        }
    }

    private async Task<T> InSlot<T>(SemaphoreSlim slots, Func<CancellationToken, T> step, CancellationToken abandoned)
    {
        if (!await slots.WaitAsync(options.PlanTimeLimit, abandoned))
        {
            throw new QueueFullException("The server is busy checking other studies; try again later.");
        }

        using var stop = new CancellationTokenSource();
        var token = stop.Token;
        T RunAndRelease()
        {
            try
            {
                return step(token);
            }
            catch (OperationCanceledException) when (token.IsCancellationRequested)
            {
                logger.LogInformation("Stopped planning a study that nobody waits for");
                throw;
            }
            finally
            {
                // A step holds its memory until it ends, whether or not anyone still waits for it.
                slots.Release();
            }
        }

        var work = Task.Factory.StartNew(RunAndRelease, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            return await work.WaitAsync(options.PlanTimeLimit, abandoned);
        }
        catch (TimeoutException) when (!work.IsFaulted)
        {
            await stop.CancelAsync();
            throw new HamException($"Checking the study took longer than this server's limit of {options.PlanTimeLimit.TotalSeconds} s; split it.");
        }
        catch (OperationCanceledException) when (abandoned.IsCancellationRequested)
        {
            await stop.CancelAsync();
            logger.LogInformation("Dropped a submission whose client left");
            throw;
        }
    }
}
