using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;

namespace Ham.Host;

/// <summary>A command that does its work with Ham's services, and ends.</summary>
internal abstract class HamCommand(string name, string description, bool computes = true) : BaseCommand(name, description, computes)
{
    protected abstract int Execute(ParseResult args, Session session);

    /// <summary>Starts work that needs no service, to go on while the services are made.</summary>
    protected virtual void Begin(ParseResult args)
    {
    }

    protected sealed override int Run(ParseResult args, CommandOptions options)
    {
        Begin(args);
        using var services = new ServiceCollection().AddHam(options).BuildServiceProvider();
        return Execute(args, services.GetRequiredService<Session>());
    }
}
