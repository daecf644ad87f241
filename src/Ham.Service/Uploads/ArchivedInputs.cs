using System.Text;

namespace Ham.Service;

/// <summary>A job's inputs, laid out so that <c>ham run</c> on the study gives the job's results.</summary>
internal static class ArchivedInputs
{
    private const string Runnable = "input", AsSubmitted = "submitted";

    /// <summary>The study names its files as they stand beside it. If that changes its text, the submitted one is kept too.</summary>
    public static IEnumerable<ReportFile> Of(List<JobFile> inputs)
    {
        var uploads = inputs.Where(file => file.Role != JobFile.StudyRole).DistinctBy(file => file.Name).ToList();
        var archived = uploads.ConvertAll(file => new ReportFile($"{Runnable}/{file.Name}", file.Content));
        if (inputs.Find(file => file.Role == JobFile.StudyRole) is not { } study)
        {
            return archived;
        }

        var name = study.Name;
        while (uploads.Exists(file => file.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
        {
            name = $"study-{name}";
        }

        return Renamed(study, inputs) is { } text
            ? [new($"{Runnable}/{name}", Encoding.UTF8.GetBytes(text)), .. archived, new($"{AsSubmitted}/{study.Name}", study.Content)]
            : [new($"{Runnable}/{name}", study.Content), .. archived];
    }

    /// <summary>Null if the text needs no change.</summary>
    private static string? Renamed(JobFile study, List<JobFile> inputs)
    {
        var (data, models) = (inputs.FindAll(DataUploads.IsData), inputs.FindAll(ModelUploads.IsModel));
        try
        {
            var root = StudyFile.Parse(study.Content, study.Name);
            var text = ModelText.Decode(study.Name, study.Content).Text;
            var main = DataBinder.Under(root, "montecarlo") is null ? data.Find(file => file.Role == DataUploads.Main)?.Name : null;
            var renamed = StudyPaths.Rename(text, root, main, path => UploadNames.Find(path, data)?.Name, name => StoredName(name, models));
            return renamed == text ? null : renamed;
        }
        catch (HamException)
        {
            // The results are still wanted if this release cannot read an older one's study.
            return null;
        }
    }

    /// <summary>A name without its extension stays so, since a plugin's model of that name comes before the file.</summary>
    private static string? StoredName(string model, List<JobFile> models)
    {
        var extensions = models.Select(file => Path.GetExtension(file.Name)).Distinct();
        var stems = extensions.Select(extension => UploadNames.Find(model + extension, models)?.Name[..^extension.Length]);
        return UploadNames.Find(model, models)?.Name ?? stems.FirstOrDefault(stem => stem is not null);
    }
}
