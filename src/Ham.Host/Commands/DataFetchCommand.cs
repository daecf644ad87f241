using System.CommandLine;

namespace Ham.Host;

internal sealed class DataFetchCommand : HamCommand
{
    private readonly Argument<string> name = new("NAME") { Description = "shiller, for Robert Shiller's current workbook, or shi-zheng-2018, for the paper's data" };
    private readonly Option<string> output = FlagNodes.Text("--out", "FILE", "The file to write (default: the source's own name, in this folder)");
    private readonly Option<string> url = FlagNodes.Text("--url", "URL", "Another address to download it from");
    private readonly Option<bool> force = new("--force") { Description = "Replace the file if it exists" };

    public DataFetchCommand()
        : base("fetch", "Download a public data set, and check that it can be read.", computes: false) => Declare(name, output, url, force);

    protected override int Execute(ParseResult args, Session session)
    {
        var source = DataSources.Find(args.GetRequiredValue(name), args.GetValue(url));
        var path = args.GetValue(output) is { } given ? (Directory.Exists(given) ? Path.Combine(given, source.File) : given) : source.File;
        if (File.Exists(path) && !args.GetValue(force))
        {
            throw new HamException($"'{path}' exists, and may be a vintage that you need. Choose another --out, or add --force.");
        }

        session.Messages.Note($"{source.Description}, from {source.Url}");
        var content = Downloader.Download(source, session.Interruption);
        var scratch = Directory.CreateTempSubdirectory("ham-");
        try
        {
            // Only a download that reads as data may replace anything.
            File.WriteAllBytes(Path.Combine(scratch.FullName, source.File), content);
            session.Messages.Note(DataReader.Read(new DataSpec(Path.Combine(scratch.FullName, source.File))).Summary);
        }
        catch (HamException exception)
        {
            throw new HamException($"The download was discarded: {exception.Message}\nThe file's home is {source.Page}; --url takes its current address.", exception);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }

        AtomicFile.Write(path, content);
        session.Output.Line(path);
        return ExitStatus.Done;
    }
}
