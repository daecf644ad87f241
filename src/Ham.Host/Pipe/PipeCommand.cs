using System.CommandLine;
using System.Text;

namespace Ham.Host;

/// <summary>Runs one command after another, so that a client pays for the start of a process once.</summary>
internal sealed class PipeCommand : Command
{
    /// <summary>A client may sit idle for hours, and should not hold the memory of its largest fit.</summary>
    private const long MostIdleBytes = 256 << 20;

    public PipeCommand()
        : base("pipe", "Run many commands in one process: a line of JSON for each on standard input.") => SetAction(_ => Serve());

    private static int Serve()
    {
        using var requests = new StreamReader(StandardInput.Take(), Encoding.UTF8);
        using var plugins = new KeptPlugins();
        using var printed = new PluginPrints(Console.Error);
        var (replies, start) = (Console.Out, Directory.GetCurrentDirectory());
        Console.SetIn(TextReader.Null);
        Console.SetOut(printed);
        while (requests.ReadLine() is { } line)
        {
            if (string.IsNullOrWhiteSpace(line))
            {
                continue;
            }

            if (PipeRequest.Parse(line) is not { } request)
            {
                Console.Error.WriteLine($"error: a request is a line of JSON, such as {PipeRequest.Example}, and not '{Names.Printable(Names.Clip(line))}'.");
                return ExitStatus.BadInput;
            }

            // Native code can write past the console, and leave a line unfinished.
            replies.Write($"\nbegin: {request.Id}\n");
            var status = Run(request, start, replies, plugins);
            printed.EndLine();
            replies.Write($"\nend: {request.Id} {status}\n");

            // Work that ignored the interrupt may still be running.
            if (status == ExitStatus.Interrupted)
            {
                return status;
            }

            Rest();
        }

        return ExitStatus.Done;
    }

    private static int Run(PipeRequest request, string start, TextWriter replies, KeptPlugins plugins)
    {
        try
        {
            Directory.SetCurrentDirectory(Path.Combine(start, request.Folder ?? ""));
            using var file = request.Output is null ? null : new StreamWriter(request.Output) { AutoFlush = true };
            return HamCommandLine.Run(request.Arguments, new Invocation { Output = file ?? replies, Plugins = plugins });
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            Console.Error.WriteLine($"error: {Names.Printable(exception.Message)}");
            return ExitStatus.BadInput;
        }
    }

    private static void Rest()
    {
        // Windows cannot remove a process's current folder.
        Directory.SetCurrentDirectory(AppContext.BaseDirectory);
        if (Environment.WorkingSet > MostIdleBytes && GC.GetTotalMemory(forceFullCollection: false) > MostIdleBytes / 2)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }
}
