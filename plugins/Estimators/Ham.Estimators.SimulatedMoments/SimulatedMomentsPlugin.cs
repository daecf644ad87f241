using Microsoft.Extensions.DependencyInjection;

namespace Ham.Estimators.SimulatedMoments;

internal sealed class SimulatedMomentsPlugin : IPlugin
{
    public void Register(IServiceCollection services)
    {
        services.AddSingleton<IComponent>(new SimulatedMomentsEstimator());
        foreach (var statistic in BuiltInStatistic.All)
        {
            services.AddSingleton<IComponent>(statistic);
        }
    }
}
