namespace Ham.Service;

/// <summary>The model files among a job's files, which are the only ones that its study can name. It serves one binding.</summary>
internal sealed class ModelUploads(IEnumerable<JobFile> files) : IModelFiles
{
    public const string Field = "model";
    private const string RolePrefix = "model:";

    private readonly List<JobFile> models = [.. files.Where(file => file.Role.StartsWith(RolePrefix, StringComparison.Ordinal))];
    private readonly List<string> foundPaths = [];

    /// <summary>The model files among the uploads, each under a role of its own.</summary>
    public static List<JobFile> Assign(IEnumerable<JobFile> uploads)
    {
        var models = uploads.Where(upload => upload.Role == Field).ToList();
        UploadNames.RequireDistinct(Field, models);
        return models.ConvertAll(model => model with { Role = RolePrefix + model.Name });
    }

    public ModelSource? Find(string nameOrPath)
    {
        var name = JobPlans.SafeName(nameOrPath);
        if (models.Find(model => model.Name == name) is not { } file)
        {
            return null;
        }

        foundPaths.Add(nameOrPath);
        return ModelText.Decode(file.Name, file.Content);
    }

    /// <summary>An upload that binding passed over was most likely meant to run, in place of some model that did.</summary>
    public void RequireEachUsedOnce()
    {
        UploadNames.RequireOneFileEach(foundPaths);
        if (models.ExceptBy(foundPaths.Select(JobPlans.SafeName), model => model.Name).FirstOrDefault() is { } unused)
        {
            throw new HamException($"The study does not use the uploaded model file '{unused.Name}'. List it under models, or leave it out.");
        }
    }
}
