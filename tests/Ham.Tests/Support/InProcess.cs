using Ham.Host;

namespace Ham.Tests;

/// <summary>Runs a command in the tests' own process. Its paths must be absolute, since the tests share one current folder.</summary>
internal static class InProcess
{
    public static KeptPlugins Plugins { get; } = new();

    public static Outcome Ham(params string[] args)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        var status = HamCommandLine.Run(args, new Invocation { Output = output, Error = error, Plugins = Plugins });
        return new Outcome(status, output.ToString(), error.ToString());
    }
}
