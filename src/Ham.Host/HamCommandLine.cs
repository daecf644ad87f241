using System.CommandLine;

namespace Ham.Host;

/// <summary>One command's surroundings. Its result goes to <see cref="InvocationConfiguration.Output"/>.</summary>
internal sealed class Invocation : InvocationConfiguration
{
    public Invocation() => EnableDefaultExceptionHandler = false;

    /// <summary>Set where the process runs many commands.</summary>
    public KeptPlugins? Plugins { get; init; }
}

/// <summary>The commands, and the way from a command's words to its exit status.</summary>
internal static class HamCommandLine
{
    public static int Run(string[] args, Invocation invocation)
    {
        // One fit is short enough that building the other commands would show in its time.
        var onlyFit = args is ["fit", ..];
        var root = new RootCommand("Ham estimates, tests and compares heterogeneous agent models.") { new FitCommand() };
        foreach (var command in onlyFit ? [] : OtherCommands())
        {
            root.Add(command);
        }

        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (Usage.IsWrong(parsed))
        {
            foreach (var error in Usage.Errors(parsed))
            {
                invocation.Error.WriteLine($"error: {Names.Printable(Usage.WithoutSecrets(error))}");
            }

            invocation.Error.WriteLine(Usage.Hint(parsed));
            return ExitStatus.BadInput;
        }

        if (invocation.Plugins is not null && parsed.CommandResult.Command is ServeCommand or WorkerCommand or PipeCommand)
        {
            invocation.Error.WriteLine($"error: 'ham {parsed.CommandResult.Command.Name}' needs a process of its own.");
            return ExitStatus.BadInput;
        }

        return parsed.Invoke(invocation);
    }

    private static Command[] OtherCommands() =>
    [
        new RunCommand(),
        new DiagnoseCommand(),
        new IntervalsCommand(),
        new ReplicateCommand(),
        new ReportCommand(),
        new SimulateCommand(),
        new DynamicsCommand(),
        new MonteCarloCommand(),
        new Command("data", "Inspect or download data.") { new DataShowCommand(), new DataFetchCommand() },
        new SchemaCommand(),
        new Command("models", "List, show or check models and model files.") { new ModelsListCommand(), new ModelsShowCommand(), new ModelsCheckCommand() },
        new Command("plugins", "List, start or check models, estimators and diagnostics.") { new PluginsListCommand(), new PluginsNewCommand(), new PluginsCheckCommand() },
        new PipeCommand(),
        new ServeCommand(),
        new WorkerCommand(),
        new Command("jobs", "Use a server from the terminal.") { new JobsSubmitCommand(), new JobsListCommand(), new JobsStatusCommand(), new JobsFetchCommand(), new JobsCancelCommand(), new JobsDeleteCommand() },
    ];
}
