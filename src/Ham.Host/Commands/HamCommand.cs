using System.CommandLine;
using System.Runtime.InteropServices;

namespace Ham.Host;

/// <summary>A command with the flags that all share, and one way of ending on bad input or an interrupt.</summary>
internal abstract class HamCommand : Command
{
    private readonly Option<string[]> plugins = new("--plugins") { Description = "A folder of further plugins; may be repeated", HelpName = "DIR" };
    private readonly Option<int?> threads = new("--threads") { Description = "Threads to use (default: all cores)", HelpName = "N" };
    private readonly Option<bool> quiet = new("--quiet") { Description = "Print results and errors only" };
    private readonly Option<bool> verbose = new("--verbose") { Description = "Log each step, and the stack trace of any failure" };
    private readonly Option<bool> progress = new("--progress") { Description = "Write progress as lines, even to a pipe" };

    private readonly bool computes;

    /// <summary>A command that computes nothing takes no plugins or threads.</summary>
    protected HamCommand(string name, string description, bool computes = true)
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

    protected abstract int Execute(ParseResult args, Session session);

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
            var count = args.GetValue(threads) ?? Environment.ProcessorCount;
            if (count is < 1 or > 1024)
            {
                throw new HamException($"--threads must be from 1 to 1024, not {count}.");
            }

            var options = new SessionOptions(args.GetValue(plugins) ?? [], count, args.GetValue(quiet), args.GetValue(verbose), args.GetValue(progress));
            using var session = new Session(options, interruption.Token);
            return Execute(args, session);
        }
        catch (OperationCanceledException) when (interruption.IsCancellationRequested)
        {
            Console.Error.WriteLine("Interrupted.");
            return ExitStatus.Interrupted;
        }
        catch (Exception exception)
        {
            var expected = exception is HamException or IOException or UnauthorizedAccessException;
            var message = expected ? exception.Message : $"unexpected {exception.GetType().Name}: {exception.Message} (--verbose shows where)";
            foreach (var line in (args.GetValue(verbose) && !expected ? exception.ToString() : message).Split('\n'))
            {
                // An indented line quotes a file, or points into the line above.
                Console.Error.WriteLine(Names.Printable(line.StartsWith(' ') ? line : $"error: {line}"));
            }

            return expected ? ExitStatus.BadInput : ExitStatus.SomeFailed;
        }
    }
}
