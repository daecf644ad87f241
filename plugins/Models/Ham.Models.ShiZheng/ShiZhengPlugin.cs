using Microsoft.Extensions.DependencyInjection;

namespace Ham.Models.ShiZheng;

internal sealed class ShiZhengPlugin : IPlugin
{
    public void Register(IServiceCollection services) => services
        .AddSingleton<IComponent, FullModel>()
        .AddSingleton<IComponent, FundamentalistModel>()
        .AddSingleton<ChartistModel>()
        .AddSingleton<IComponent>(provider => provider.GetRequiredService<ChartistModel>())
        .AddSingleton<IComponent, DispersedModel>()
        .AddSingleton<IComponent, ChartistCoverage>()
        .AddSingleton<IComponent, PublishedAlignment>();
}
