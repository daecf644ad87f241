using Microsoft.Extensions.DependencyInjection;

namespace Ham.Diagnostics.TimeSeries;

internal sealed class TimeSeriesPlugin : IPlugin
{
    public void Register(IServiceCollection services) => services
        .AddSingleton<IComponent, DickeyFuller>()
        .AddSingleton<IComponent, MarkovSwitching>()
        .AddSingleton<IComponent, Forecast>()
        .AddSingleton<IComponent, ImpulseResponse>()
        .AddSingleton<IComponent, Counterfactual>()
        .AddSingleton<IComponent, Residuals>();
}
