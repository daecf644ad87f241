using Microsoft.Extensions.Caching.Memory;

namespace Ham.Service;

/// <summary>Turns a job's stored files into its plan. Every process of one build gets the same tasks in the same order.</summary>
internal sealed class JobPlans(PluginCatalog catalog, JobStore store) : IDisposable
{
    /// <summary>A plan holds its samples, so the cache is limited by their rows.</summary>
    private readonly MemoryCache cache = new(new MemoryCacheOptions { SizeLimit = 8_000_000 });

    public string Build => catalog.Build;

    /// <summary>The study, with only its own uploads for files.</summary>
    /// <exception cref="HamException">The study is wrong, or names something that was not uploaded.</exception>
    public (Study Study, List<JobFile> Files) Accept(Submission submission)
    {
        var root = submission.Parse();
        var data = DataUploads.Assign(root, submission);
        if (data.Missing.Count > 0)
        {
            throw new HamException(string.Join('\n', data.Missing.Select(file => AskFor(file, submission.ByName))));
        }

        List<JobFile> files = [submission.Study, .. data.Files, .. ModelUploads.Assign(submission.Uploads)];
        var models = new ModelUploads(files);
        var study = Bind(root, files, models);
        models.RequireEachUsedOnce();
        if (study.ReferenceFile is not null)
        {
            throw new HamException("A submitted study cannot have a reference file; run it with 'ham run'.");
        }

        if (study.MonteCarlo is null && files.Count(file => file.Role == DataUploads.Main) != 1)
        {
            throw new HamException(submission.ByName
                ? $"{root.Place}: the study must say which data file to read, as in 'data: {{file: prices.csv}}'."
                : $"Upload one data file in the field 'data', and any file that the study joins to it; there were {submission.Data.Count}.");
        }

        return (study, files);
    }

    /// <exception cref="TemporaryFolderException">The data cannot be unpacked.</exception>
    public StudyPlan Create(Study study, IReadOnlyList<JobFile> files, int maximumTasks, CancellationToken cancellation)
    {
        if (study.MonteCarlo is not null)
        {
            return new StudyPlan(study, null, catalog, maximumTasks, cancellation);
        }

        var folder = InTemporaryFolder(() => Directory.CreateTempSubdirectory("ham-"));
        try
        {
            var data = InTemporaryFolder(() => DataUploads.Unpack(study.DataToRead(), files, folder));
            var plan = new StudyPlan(study with { Data = data }, DataReader.Read(data), catalog, maximumTasks, cancellation);

            // The provenance hashes the files, which are about to go.
            _ = plan.Provenance;
            return plan;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    public async Task<StudyPlan> Of(Job job, CancellationToken cancellation)
    {
        if (cache.TryGetValue(job.Id, out StudyPlan? plan))
        {
            return plan!;
        }

        var files = await store.Inputs(job.Id);
        var studyFile = files.Find(file => file.Role == JobFile.StudyRole) ?? throw new HamException("The job has been deleted.");
        var study = Bind(StudyFile.Parse(studyFile.Content, studyFile.Name), files, new ModelUploads(files));
        return Remember(job.Id, Create(study, files, StudyPlan.MaximumTasks, cancellation));
    }

    /// <summary>Outputs under their tasks' ids in place of their positions.</summary>
    public static Dictionary<string, TaskOutput> ById(StudyPlan plan, Dictionary<int, TaskOutput> outputs) =>
        outputs.ToDictionary(output => plan.Tasks[output.Key].Id, output => output.Value);

    public StudyPlan Remember(string id, StudyPlan plan) =>
        cache.Set(id, plan, new MemoryCacheEntryOptions { Size = SizeOf(plan), SlidingExpiration = TimeSpan.FromMinutes(2) });

    public void Dispose() => cache.Dispose();

    private static string AskFor(TextNode file, bool byName) => byName
        ? $"{file.Place}: the study reads '{Names.Clip(file.Text.Trim())}', which is not among its files. Add it, or name another."
        : $"{file.Place}: the study joins '{Names.Clip(file.Text.Trim())}'; upload it as a second data file.";

    private static long SizeOf(StudyPlan plan)
    {
        var rows = plan.Data is { } data ? data.Length * (1L + data.Series.Count) : 0;
        return 1000 + rows + (100L * plan.Tasks.Count);
    }

    private static T InTemporaryFolder<T>(Func<T> write)
    {
        try
        {
            return write();
        }
        catch (Exception exception) when (DiskFault.Is(exception))
        {
            throw new TemporaryFolderException(exception);
        }
    }

    private Study Bind(Node root, List<JobFile> files, ModelUploads models) =>
        new StudyBinder(catalog, models).Bind(root, files.Find(file => file.Role == DataUploads.Main)?.Name);
}
