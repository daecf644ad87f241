namespace Ham.Engine;

/// <summary>Where a study's model files come from: a folder, or a job's uploads.</summary>
internal interface IModelFiles
{
    /// <summary>The file of that name or path, which has its extension; null if there is none.</summary>
    /// <exception cref="HamException">The file is there but cannot be used.</exception>
    ModelSource? Find(string nameOrPath);
}
