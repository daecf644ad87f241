using Microsoft.Extensions.DependencyInjection;

namespace Ham.Estimators.EmpiricalLikelihood;

internal sealed class EmpiricalLikelihoodPlugin : IPlugin
{
    public void Register(IServiceCollection services) => services
        .AddSingleton<IComponent>(new LikelihoodEstimator("elxm", "Blockwise empirical likelihood on the unconditional and the thin-set moments", MomentSet.All))
        .AddSingleton<IComponent>(new LikelihoodEstimator("el", "Blockwise empirical likelihood on the unconditional moments alone", MomentSet.Unconditional));
}
