using Microsoft.Extensions.DependencyInjection;

namespace Ham.Estimators.Gmm;

internal sealed class GmmPlugin : IPlugin
{
    public void Register(IServiceCollection services) => services
        .AddSingleton<IComponent>(new GmmEstimator("xmm", "Extended method of moments: GMM on the unconditional and the thin-set moments", MomentSet.All))
        .AddSingleton<IComponent>(new GmmEstimator("gmm", "GMM on the unconditional moments alone", MomentSet.Unconditional));
}
