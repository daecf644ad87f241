using Quartz;

namespace Ham.Service;

/// <summary>How far the running tasks are. Quartz keeps that with each firing, where any process can read it, and drops it with the firing.</summary>
internal sealed class JobProgress(ISchedulerFactory schedulers)
{
    /// <summary>A recovered firing's trigger does not name its job, so the message does. It is in ASCII, which any database can hold.</summary>
    public static void Report(IJobExecutionContext firing, Job job, StudyTask task, double share) =>
        firing.ReportProgress((int)(100 * share), $"{job.Id} {Uri.EscapeDataString(Names.Clip(task.Title))}");

    public async Task<Job> AddTo(Job job) => (await AddTo([job]))[0];

    public async Task<List<Job>> AddTo(List<Job> jobs)
    {
        if (!jobs.Exists(job => job.State == "running"))
        {
            return jobs;
        }

        var scheduler = await schedulers.GetScheduler();
        var firings = await scheduler.QueryFireInstances(new FireInstanceQuery { Take = PagedQuery.All });
        var running = firings.Items
            .Select(firing => (Words: firing.ProgressMessage?.Split(' ', 2), Share: (firing.Progress ?? 0) / 100.0))
            .Where(firing => firing.Words is [_, _])
            .ToLookup(firing => firing.Words![0], firing => new RunningTask(Uri.UnescapeDataString(firing.Words![1]), firing.Share));
        return jobs.ConvertAll(job => job.State == "running" ? job with { Running = [.. running[job.Id]] } : job);
    }
}
