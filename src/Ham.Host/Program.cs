using System.CommandLine;
using Ham.Host;

PipeEncoding.UseUtf8();

// One fit is short enough that building the other commands would show in its time.
var onlyFit = args is ["fit", ..];
var root = new RootCommand("Ham estimates, tests and compares heterogeneous agent models of asset prices.") { new FitCommand() };
foreach (var command in onlyFit ? [] : OtherCommands())
{
    root.Add(command);
}

var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (Usage.IsWrong(parsed))
{
    foreach (var error in Usage.Errors(parsed))
    {
        Console.Error.WriteLine($"error: {Names.Printable(Usage.WithoutSecrets(error))}");
    }

    Console.Error.WriteLine(Usage.Hint(parsed));
    return ExitStatus.BadInput;
}

return parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });

static Command[] OtherCommands() =>
[
    new RunCommand(),
    new ReplicateCommand(),
    new ReportCommand(),
    new SimulateCommand(),
    new DynamicsCommand(),
    new MonteCarloCommand(),
    new Command("data", "Inspect or download data.") { new DataShowCommand(), new DataFetchCommand() },
    new SchemaCommand(),
    new Command("models", "List, show or check models and model files.") { new ModelsListCommand(), new ModelsShowCommand(), new ModelsCheckCommand() },
    new Command("plugins", "List, start or check models, estimators and diagnostics.") { new PluginsListCommand(), new PluginsNewCommand(), new PluginsCheckCommand() },
    new ServeCommand(),
    new WorkerCommand(),
    new Command("jobs", "Use a server from the terminal.") { new JobsSubmitCommand(), new JobsListCommand(), new JobsStatusCommand(), new JobsFetchCommand(), new JobsCancelCommand(), new JobsDeleteCommand() },
];
