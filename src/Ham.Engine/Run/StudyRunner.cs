using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace Ham.Engine;

/// <summary>Runs a plan's tasks on this machine's threads.</summary>
internal sealed class StudyRunner(ILogger<StudyRunner> logger)
{
    /// <summary>Gives the outputs of the tasks that finished; on cancellation, at once, whatever a plugin is still doing.</summary>
    public IReadOnlyDictionary<string, TaskOutput> Run(
        StudyPlan plan,
        int threads,
        Action<StudyTask, TaskOutput> onFinished,
        CancellationToken cancellation,
        Dictionary<string, TaskOutput>? kept = null,
        Action<StudyTask, double>? onProgress = null)
    {
        var finished = new ConcurrentDictionary<string, TaskOutput>(kept ?? []);
        var context = new WorkContext(plan.Study.Seed, threads, cancellation);
        void RunAll(List<StudyTask> tasks) => context.For(tasks.Count, index =>
        {
            var task = tasks[index];
            var watched = context.Watched(share => onProgress?.Invoke(task, share));
            var output = task.Run(finished, watched, exception => logger.LogDebug(exception, "{Task} threw", task.Title));
            finished[task.Id] = output;
            onFinished(task, output);
            logger.LogDebug("Finished {Task}", task.Title);
        });

        var work = Task.Factory.StartNew(
            () =>
            {
                RunAll([.. plan.Tasks.Where(task => task.Needs.Count == 0 && !finished.ContainsKey(task.Id))]);
                RunAll([.. plan.Tasks.Where(task => !finished.ContainsKey(task.Id))]);
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        try
        {
            work.WaitAsync(cancellation).GetAwaiter().GetResult();
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            logger.LogDebug("Stopped with {Count} tasks finished", finished.Count);
        }

        return new Dictionary<string, TaskOutput>(finished.ToArray());
    }
}
