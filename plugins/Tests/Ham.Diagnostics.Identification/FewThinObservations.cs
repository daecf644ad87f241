namespace Ham.Diagnostics.Identification;

internal sealed class FewThinObservations : IFitCheck
{
    private const double FewestRows = 30;

    public string Name => "thin-set-size";

    public string Description => $"Warns {WarningCodes.FewThinObservations} when a thin-set kernel rests on fewer than {FewestRows} effective rows";

    public bool TakesAnyData => true;

    public IEnumerable<Warning> Check(Fit fit)
    {
        var kernels = fit.Estimate.Moments == MomentSet.All ? fit.Problem.Model.CreateMoments(fit.Problem.Sample, MomentSet.All).Kernels([.. fit.Estimate.Values]) : [];
        return kernels.Where(kernel => kernel.EffectiveSize < FewestRows).Select(kernel => new Warning(
            WarningCodes.FewThinObservations,
            $"The moments near {kernel.Event} rest on about {kernel.EffectiveSize:F0} of {kernel.Weights.Count} rows, too few for the normal approximation "
            + "behind the standard errors and the test. Compare an estimator without thin-set moments, or widen the bandwidth."));
    }
}
