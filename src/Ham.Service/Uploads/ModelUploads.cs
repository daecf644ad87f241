namespace Ham.Service;

/// <summary>The model files among a job's files, which are the only ones that its study can name. It serves one binding.</summary>
internal sealed class ModelUploads(IEnumerable<JobFile> files) : IModelFiles
{
    public const string Field = "model";
    private const string RolePrefix = "model:";

    private readonly List<JobFile> models = [.. files.Where(IsModel)];
    private readonly List<(string Path, JobFile File)> found = [];

    public static bool IsModel(JobFile file) => file.Role.StartsWith(RolePrefix, StringComparison.Ordinal);

    /// <summary>The model files among the uploads, each under a role of its own.</summary>
    public static List<JobFile> Assign(IEnumerable<JobFile> uploads)
    {
        var models = uploads.Where(upload => upload.Role == Field).ToList();
        UploadNames.RequireDistinct(Field, models);
        return models.ConvertAll(model => model with { Role = RolePrefix + model.Name });
    }

    public ModelSource? Find(string nameOrPath)
    {
        if (UploadNames.Find(nameOrPath, models) is not { } file)
        {
            return null;
        }

        found.Add((UploadNames.Plain(nameOrPath), file));
        return ModelText.Decode(file.Name, file.Content);
    }

    /// <summary>An upload that binding passed over was most likely meant to run, in place of some model that did.</summary>
    public void RequireEachUsedOnce()
    {
        if (found.Distinct().GroupBy(use => use.File, use => use.Path).FirstOrDefault(paths => paths.Count() > 1) is { } twins)
        {
            throw new HamException(
                $"The study names '{Names.Clip(twins.First())}' and '{Names.Clip(twins.Last())}', which would be one upload; rename one.");
        }

        if (models.Except(found.Select(use => use.File)).FirstOrDefault() is { } unused)
        {
            throw new HamException($"The study does not use the uploaded model file '{unused.Name}'. List it under models, or leave it out.");
        }
    }
}
