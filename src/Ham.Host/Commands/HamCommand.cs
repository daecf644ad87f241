using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;

namespace Ham.Host;

/// <summary>A command that does its work with Ham's services, and ends.</summary>
internal abstract class HamCommand(string name, string description, bool computes = true) : BaseCommand(name, description, computes)
{
    protected abstract int Execute(ParseResult args, Session session);

    protected sealed override int Run(ParseResult args, CommandOptions options)
    {
        using var services = new ServiceCollection().AddHam(options).BuildServiceProvider();
        return Execute(args, services.GetRequiredService<Session>());
    }
}
