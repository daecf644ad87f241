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
    public (Study Study, List<JobFile> Files) Accept(JobFile studyFile, IReadOnlyList<JobFile> uploads)
    {
        var root = StudyFile.Parse(studyFile.Content, studyFile.Name);
        var named = DataBinder.Peek(root);
        foreach (var path in new[] { named.File, named.JoinedFile }.OfType<string>())
        {
            if (path.Contains(':') || path is ['/' or '\\' or '~', ..] || (path.Contains("..") && uploads.All(upload => upload.Name != SafeName(path))))
            {
                throw new HamException($"A submitted study can use only its uploaded data, not '{Names.Clip(path)}'. Give just the file's name, and upload the file.");
            }
        }

        if (uploads.Count == 2 && uploads[0].Name == uploads[1].Name)
        {
            throw new HamException($"Both data files are named '{uploads[0].Name}', so the study cannot tell them apart; rename one.");
        }

        var joined = named.JoinedFile is not { } second ? null
            : uploads.FirstOrDefault(upload => upload.Name == SafeName(second)) ?? throw new HamException($"The study joins '{Names.Clip(second)}'; upload it as a second data file.");
        var main = uploads.Where(upload => upload != joined || (uploads.Count == 1 && upload.Name == SafeName(named.File))).ToList();
        List<JobFile> files = [studyFile, .. main, .. joined is null ? [] : new[] { joined with { Role = "joined" } }];
        var study = Bind(root, files);
        return study switch
        {
            { ReferenceFile: not null } => throw new HamException("A submitted study cannot have a reference file; run it with 'ham run'."),
            { MonteCarlo: null } when main.Count != 1 => throw new HamException($"Upload one data file in the field 'data', and any file that the study joins to it; there were {uploads.Count}."),
            _ => (study, files),
        };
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
            string Unpack(string role) => InTemporaryFolder(() =>
            {
                var file = files.Single(file => file.Role == role);
                var path = Path.Combine(folder.CreateSubdirectory(role).FullName, SafeName(file.Name));
                File.WriteAllBytes(path, file.Content);
                return path;
            });

            var data = study.Data.Relocate(_ => study.Data.JoinedFile is null ? "" : Unpack("joined")) with { File = Unpack("data") };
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
        var studyFile = files.Find(file => file.Role == "study") ?? throw new HamException("The job has been deleted.");
        var study = Bind(StudyFile.Parse(studyFile.Content, studyFile.Name), files);
        return Remember(job.Id, Create(study, files, StudyPlan.MaximumTasks, cancellation));
    }

    /// <summary>Outputs under their tasks' ids in place of their positions.</summary>
    public static Dictionary<string, TaskOutput> ById(StudyPlan plan, Dictionary<int, TaskOutput> outputs) =>
        outputs.ToDictionary(output => plan.Tasks[output.Key].Id, output => output.Value);

    public StudyPlan Remember(string id, StudyPlan plan) =>
        cache.Set(id, plan, new MemoryCacheEntryOptions { Size = 1000 + (plan.Data?.Length ?? 0) + (100L * plan.Tasks.Count), SlidingExpiration = TimeSpan.FromMinutes(2) });

    /// <summary>The last part of a path, cut to what is safe in any file system and archive.</summary>
    public static string SafeName(string path) =>
        string.Concat(path.Split('/', '\\')[^1].TakeLast(60).Select(letter => char.IsLetterOrDigit(letter) || letter is '.' or '-' or ' ' ? letter : '_')).Trim('.', ' ') is [_, ..] name ? name : "file";

    public void Dispose() => cache.Dispose();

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

    private Study Bind(Node root, List<JobFile> files) => new StudyBinder(catalog).Bind(root, files.Find(file => file.Role == "data")?.Name);
}
