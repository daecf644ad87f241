using System.CommandLine;
using System.Runtime.InteropServices;

namespace Ham.Host;

/// <summary>A command with the flags that all share, and one way of ending on bad input or an interrupt.</summary>
internal abstract class BaseCommand : Command
{
    private const int MostThreads = 1024;

    private readonly Option<string[]> plugins = new("--plugins") { Description = "A folder of further plugins; may be repeated", HelpName = "DIR" };
    private readonly Option<int?> threads = new("--threads") { Description = "Threads to use (default: all cores)", HelpName = "N" };
    private readonly Option<bool> quiet = new("--quiet") { Description = "Print results and errors only" };
    private readonly Option<bool> verbose = new("--verbose") { Description = "Log each step, and the stack trace of any failure" };
    private readonly Option<bool> progress = new("--progress") { Description = "Write progress as lines, even to a pipe" };

    private readonly bool computes;

    /// <summary>A command that computes nothing takes no plugins or threads.</summary>
    protected BaseCommand(string name, string description, bool computes = true)
        : base(name, description)
    {
        this.computes = computes;
        SetAction(Invoke);
    }

    /// <summary>Adds the command's own arguments and flags, and after them the shared ones.</summary>
    protected void Declare(params IEnumerable<Symbol> symbols)
    {
        foreach (var symbol in symbols.Concat(computes ? [plugins, threads, quiet, verbose, progress] : [quiet, verbose, progress]))
        {
            if (symbol is Option option)
            {
                Add(option);
            }
            else
            {
                Add((Argument)symbol);
            }
        }
    }

    protected abstract int Run(ParseResult args, CommandOptions options);

    private CommandOptions ReadOptions(ParseResult args, CancellationToken interruption)
    {
        var count = args.GetValue(threads) ?? Environment.ProcessorCount;
        if (count is < 1 or > MostThreads)
        {
            throw new HamException($"--threads must be from 1 to {MostThreads}, not {count}.");
        }

        return new CommandOptions
        {
            PluginPaths = args.GetValue(plugins) ?? [],
            Threads = count,
            Quiet = args.GetValue(quiet),
            Verbose = args.GetValue(verbose),
            Progress = args.GetValue(progress),
            Output = args.InvocationConfiguration.Output,
            Error = args.InvocationConfiguration.Error,
            KeptPlugins = (args.InvocationConfiguration as Invocation)?.Plugins,
            Interruption = interruption,
        };
    }

    private int Invoke(ParseResult args)
    {
        var interruption = new CancellationTokenSource();
        void Interrupt(PosixSignalContext signal)
        {
            // A second signal ends the process at once.
            signal.Cancel = !interruption.IsCancellationRequested;
            interruption.Cancel();
        }

        using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
        try
        {
            MemoryLimit.Enforce();
            return Run(args, ReadOptions(args, interruption.Token));
        }
        catch (OperationCanceledException) when (interruption.IsCancellationRequested)
        {
            args.InvocationConfiguration.Error.WriteLine("Interrupted.");
            return ExitStatus.Interrupted;
        }
        catch (Exception exception) when (MemoryLimit.IsCause(exception))
        {
            args.InvocationConfiguration.Error.WriteLine($"error: {MemoryLimit.Explain()}");
            return ExitStatus.SomeFailed;
        }
        catch (Exception exception)
        {
            var expected = exception is HamException or IOException or UnauthorizedAccessException;
            var message = expected ? exception.Message : $"unexpected {exception.GetType().Name}: {exception.Message} (--verbose shows where)";
            foreach (var line in (args.GetValue(verbose) && !expected ? exception.ToString() : message).Split('\n'))
            {
                // An indented line quotes a file, or points into the line above.
                args.InvocationConfiguration.Error.WriteLine(Names.Printable(line.StartsWith(' ') ? line : $"error: {line}"));
            }

            return expected ? ExitStatus.BadInput : ExitStatus.SomeFailed;
        }
    }
}
