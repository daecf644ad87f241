using Ham.Host;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Ham.Tests;

public sealed class CompositionTests
{
    [Fact]
    public void Every_registered_service_can_be_made_and_is_made_once()
    {
        var registered = new ServiceCollection().AddHam(new CommandOptions());
        using var services = registered.BuildServiceProvider(new ServiceProviderOptions { ValidateOnBuild = true });
        var types = registered.Select(service => service.ServiceType).Where(type => !type.IsGenericTypeDefinition);

        Assert.All(types, type => Assert.Same(services.GetRequiredService(type), services.GetRequiredService(type)));
        var session = services.GetRequiredService<Session>();
        Assert.Same(session.Catalog, session.Models.Catalog);
    }

    [Fact]
    public void No_plugin_loads_until_the_catalogue_is_asked_for()
    {
        using var services = Compose(new CommandOptions { PluginPaths = ["no-such-folder"] });
        var session = services.GetRequiredService<Session>();

        Assert.NotNull(session.Runner);
        Assert.Contains("no plugin folder 'no-such-folder'", Assert.Throws<HamException>(() => session.Catalog).Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Only_a_service_runs_the_shipped_plugins_from_memory(bool isService)
    {
        using var services = Compose(new CommandOptions { IsService = isService });
        var entries = services.GetRequiredService<PluginCatalog>().PluginEntries;

        Assert.NotEmpty(entries);
        Assert.All(entries, entry => Assert.Equal(isService, entry.Plugin.Assembly.Location.Length == 0));
    }

    [Fact]
    public void A_command_and_a_service_agree_on_the_build()
    {
        using var command = Compose(new CommandOptions());
        using var service = Compose(new CommandOptions { IsService = true });

        Assert.Equal(service.GetRequiredService<PluginCatalog>().Build, command.GetRequiredService<PluginCatalog>().Build);
    }

    [Fact]
    public void Two_containers_log_each_at_its_own_level()
    {
        using var quiet = Compose(new CommandOptions { Quiet = true });
        using var verbose = Compose(new CommandOptions { Verbose = true });
        var quietLog = quiet.GetRequiredService<ILogger<StudyRunner>>();
        var verboseLog = verbose.GetRequiredService<ILogger<StudyRunner>>();

        Assert.True(verboseLog.IsEnabled(LogLevel.Debug));
        Assert.False(quietLog.IsEnabled(LogLevel.Warning));
        Assert.True(quietLog.IsEnabled(LogLevel.Error));
    }

    private static ServiceProvider Compose(CommandOptions options) => new ServiceCollection().AddHam(options).BuildServiceProvider();
}
