using Microsoft.Extensions.DependencyInjection;

namespace Ham.Diagnostics.Ranking;

internal sealed class RankingPlugin : IPlugin
{
    public void Register(IServiceCollection services) => services.AddSingleton<IComponent, RankingDiagnostic>();
}
