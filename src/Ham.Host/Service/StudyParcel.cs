using Ham.Service;

namespace Ham.Host;

/// <summary>A study with every file that it names. A server takes no paths, so <paramref name="Text"/> names each file as it is sent.</summary>
internal sealed record StudyParcel(string Name, string Text, IReadOnlyList<string> DataFiles, IReadOnlyList<string> ModelFiles)
{
    private Dictionary<string, string> SentNames { get; init; } = [];

    /// <summary>Finds a study's files without binding it, since the server may have plugins that this machine lacks.</summary>
    /// <param name="dataFile">Replaces the data file that the study names.</param>
    public static StudyParcel Pack(string path, string? dataFile, PluginCatalog catalog)
    {
        var (root, text) = ReadStudy(path);
        var (mainNode, second) = DataBinder.FileNodes(root);
        var main = dataFile ?? (mainNode is null ? null : Beside(path, mainNode.Text.Trim()));
        var joined = StudyPaths.SeriesFiles(root).Prepend(second).OfType<TextNode>().Select(node => Beside(path, node.Text.Trim()));
        var models = FindModels(root, path, catalog);
        var (dataFiles, modelFiles) = (Distinct(joined.Prepend(main).OfType<string>()), Distinct(models.Values));

        var sentNames = NamesToSend([.. dataFiles, .. modelFiles], path);
        string Sent(string file) => sentNames[Path.GetFullPath(file)];
        string? ModelName(string name) => name != UploadNames.Bare(name) && models.TryGetValue(name, out var file) ? Sent(file) : null;
        var renamed = StudyPaths.Rename(text, root, mainNode is null ? null : Sent(main!), file => Sent(Beside(path, file)), ModelName);
        return new StudyParcel(UploadNames.Bare(path), renamed, dataFiles, modelFiles) { SentNames = sentNames };
    }

    public MultipartFormDataContent ToForm()
    {
        var form = new MultipartFormDataContent { { new StringContent(Text), "study", Name } };
        foreach (var (field, files) in new[] { (DataUploads.Main, DataFiles), (ModelUploads.Field, ModelFiles) })
        {
            foreach (var file in files)
            {
                form.Add(new ByteArrayContent(Read(file, field)), field, SentNames[Path.GetFullPath(file)]);
            }
        }

        return form;
    }

    private static (Node Root, string Text) ReadStudy(string path)
    {
        var content = File.Exists(path) ? ModelText.Read(path) : throw new HamException($"There is no study file '{path}'.");

        // Parsing comes first, because it refuses what cannot be decoded.
        var root = StudyFile.Parse(content, Path.GetFileName(path));
        return (root, ModelText.Decode(path, content).Text);
    }

    private static string Beside(string study, string file) => Path.Combine(Path.GetDirectoryName(study) ?? "", file.Replace('\\', '/'));

    /// <summary>The files that the models' names stand for here. Any other name is left to the server, which has models of its own.</summary>
    private static Dictionary<string, string> FindModels(Node root, string studyPath, PluginCatalog catalog)
    {
        var found = new Dictionary<string, string>();
        var leftToServer = new List<string>();
        foreach (var node in StudyPaths.ModelNames(root))
        {
            var name = node.Text.Trim();
            var isPath = catalog.LanguageOf(name) is not null;
            var candidates = isPath ? [name] : FileNamesOf(name, catalog);
            if (candidates.Select(file => Beside(studyPath, file)).FirstOrDefault(File.Exists) is { } path)
            {
                found[name] = path;
            }
            else
            {
                leftToServer.AddRange(candidates.Select(UploadNames.Bare));
            }
        }

        if (found.Values.FirstOrDefault(file => leftToServer.Contains(UploadNames.Bare(file))) is { } namesake)
        {
            throw new HamException($"On the server, '{namesake}' would also stand for the study's other model of that name; rename the file.");
        }

        return found;
    }

    private static List<string> FileNamesOf(string model, PluginCatalog catalog)
    {
        string[] spellings = [model, Names.Match(model, catalog.ModelNames) ?? model];
        return [.. spellings.SelectMany(spelling => catalog.Languages.Select(language => spelling + language.Extension))];
    }

    private static byte[] Read(string file, string kind) =>
        File.Exists(file) ? File.ReadAllBytes(file) : throw new HamException($"There is no {kind} file '{file}'.");

    /// <summary>The name that each file is sent under, by its full path.</summary>
    private static Dictionary<string, string> NamesToSend(IEnumerable<string> files, string studyPath)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(studyPath))!;
        var fullPaths = files.Select(Path.GetFullPath).Distinct().ToList();
        return fullPaths.Zip(UploadNames.For(fullPaths.ConvertAll(file => Path.GetRelativePath(folder, file)))).ToDictionary();
    }

    private static string[] Distinct(IEnumerable<string> files) => [.. files.DistinctBy(Path.GetFullPath)];
}
