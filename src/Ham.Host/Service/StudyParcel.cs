using Ham.Service;

namespace Ham.Host;

/// <summary>A study with every file that it names. A server takes no paths, so <paramref name="Text"/> names each file bare.</summary>
internal sealed record StudyParcel(string Name, string Text, IReadOnlyList<string> DataFiles, IReadOnlyList<string> ModelFiles)
{
    /// <summary>Finds a study's files without binding it, since the server may have plugins that this machine lacks.</summary>
    /// <param name="dataFile">Replaces the data file that the study names.</param>
    public static StudyParcel Pack(string path, string? dataFile, PluginCatalog catalog)
    {
        var (root, text) = ReadStudy(path);
        NamedFile Locate(TextNode node) => new(node, Beside(path, node.Text.Trim()));

        var (main, joined) = DataBinder.FileNodes(root);
        var data = SeriesFiles(root).Prepend(joined).OfType<TextNode>().Select(Locate).ToList();
        if (dataFile is not null)
        {
            data.Insert(0, new NamedFile(main, dataFile));
        }
        else if (main is not null)
        {
            data.Insert(0, Locate(main));
        }

        var models = FindModels(root, path, catalog);
        return new StudyParcel(JobPlans.SafeName(path), WithBareNames(text, [.. data, .. models]), Distinct(data), Distinct(models));
    }

    public MultipartFormDataContent ToForm()
    {
        var form = new MultipartFormDataContent { { new StringContent(Text), "study", Name } };
        foreach (var (field, files) in new[] { (DataUploads.Main, DataFiles), (ModelUploads.Field, ModelFiles) })
        {
            foreach (var file in files)
            {
                form.Add(new ByteArrayContent(Read(file, field)), field, JobPlans.SafeName(file));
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
    private static List<NamedFile> FindModels(Node root, string studyPath, PluginCatalog catalog)
    {
        var found = new List<NamedFile>();
        var leftToServer = new List<string>();
        foreach (var node in ModelNames(root))
        {
            var name = node.Text.Trim();
            var isPath = catalog.LanguageOf(name) is not null;
            var candidates = isPath ? [name] : FileNamesOf(name, catalog);
            if (candidates.Select(file => Beside(studyPath, file)).FirstOrDefault(File.Exists) is { } path)
            {
                found.Add(new NamedFile(name == JobPlans.SafeName(name) ? null : node, path));
            }
            else
            {
                leftToServer.AddRange(candidates.Select(JobPlans.SafeName));
            }
        }

        if (found.Find(file => leftToServer.Contains(JobPlans.SafeName(file.Path))) is { } namesake)
        {
            throw new HamException($"On the server, '{namesake.Path}' would also stand for the study's other model of that name; rename the file.");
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

    private static IEnumerable<TextNode?> SeriesFiles(Node study)
    {
        var series = DataBinder.Under(DataBinder.Under(study, "data"), SeriesBinder.Key) as MapNode;
        return (series?.Entries ?? []).Select(entry => DataBinder.Under(entry.Value, "file") as TextNode);
    }

    /// <summary>The names of the study's and its samples' models, except those whose text is in the study.</summary>
    private static IEnumerable<TextNode> ModelNames(Node study) => Mistakes.Items(DataBinder.Under(study, "samples")).Prepend(study)
        .SelectMany(part => Mistakes.Items(DataBinder.Under(part, "models")))
        .Where(entry => DataBinder.Under(entry, "source") is null)
        .Select(entry => entry is MapNode ? DataBinder.Under(entry, "name") : entry)
        .OfType<TextNode>();

    private static string WithBareNames(string text, List<NamedFile> files)
    {
        var lastFirst = files.Where(file => file.Node is not null).DistinctBy(file => file.Node).OrderByDescending(file => file.Node!.Extent.Start.Value);
        foreach (var (node, path) in lastFirst)
        {
            // Only the path is replaced, which leaves any quotes or anchor around it as they were.
            var renamed = text[node!.Extent].Replace(@"\\", @"\").Replace(node.Text.Trim(), JobPlans.SafeName(path));
            text = text[..node.Extent.Start] + renamed + text[node.Extent.End..];
        }

        return text;
    }

    private static string[] Distinct(List<NamedFile> files) => [.. files.Select(file => file.Path).DistinctBy(Path.GetFullPath)];

    /// <param name="Node">Where the study names the file; null if the text needs no change for it.</param>
    private sealed record NamedFile(TextNode? Node, string Path);
}
