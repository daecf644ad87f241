namespace Ham.Tests;

internal static class ParticleFits
{
    /// <summary>What a filter gives at a point, whether or not it fails.</summary>
    public static Estimate Try(string text, Sample sample, string filter, int? particles = null, params double[] theta)
    {
        (string, object)[] options = particles is null ? [(Filters.Name, filter)] : [(Filters.Name, filter), (Likelihoods.Particles, particles)];
        return SystemFits.Estimator("ml").Estimate(SystemFits.Problem(text, sample, "ml", options) with { At = theta }, Studies.Context);
    }

    public static Estimate At(string text, Sample sample, string filter, int? particles = null, params double[] theta)
    {
        var estimate = Try(text, sample, filter, particles, theta);
        Assert.True(estimate.Status == FitStatus.Ok, estimate.Reason);
        Assert.Equal(filter, estimate.Choices[Filters.Name]);
        return estimate;
    }
}
