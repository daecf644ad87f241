namespace Ham.Engine;

/// <summary>Model files on disk, by their paths from one folder; the empty path is the current folder.</summary>
internal sealed class ModelFolder(string folder) : IModelFiles
{
    public ModelSource? Find(string nameOrPath)
    {
        var path = Path.Combine(folder, nameOrPath.Replace('\\', '/'));
        return File.Exists(path) ? ModelText.Decode(path, ModelText.Read(path)) : null;
    }
}
