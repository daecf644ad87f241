using Ham.Host;

namespace Ham.Tests;

/// <summary>Runs a command in the tests' own process. Its paths must be absolute, since the tests share one current folder.</summary>
internal static class InProcess
{
    private static readonly ThreadLocal<KeptPlugins> Plugins = new(() => new KeptPlugins());

    public static Outcome Ham(params string[] args)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        var status = HamCommandLine.Run(args, new Invocation { Output = output, Error = error, Plugins = Plugins.Value });
        return new Outcome(status, output.ToString(), error.ToString());
    }
}
