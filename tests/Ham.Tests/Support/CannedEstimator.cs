namespace Ham.Tests;

/// <summary>Gives one answer, whatever it is asked.</summary>
internal sealed class CannedEstimator(Estimate estimate) : IEstimator
{
    public string Name => "canned";

    public Estimate Estimate(EstimationProblem problem, WorkContext context) => estimate;
}
