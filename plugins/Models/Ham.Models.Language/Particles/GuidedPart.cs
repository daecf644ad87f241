namespace Ham.Models.Language;

/// <summary>A file's guided filter, or the reason that it has none.</summary>
internal static class GuidedPart
{
    private const string NothingHidden = "the model has no hidden variable";

    /// <param name="whole">The model on data with no missing cell.</param>
    /// <param name="on">The model on some data.</param>
    public static Part<Func<Sample, int, IParticleStep>> Of(CompiledModel whole, Func<Sample, CompiledModel> on)
    {
        if (whole.Equations is { Hidden.Count: 0, IsSystem: false })
        {
            return new(NothingHidden);
        }

        if (whole.Equations.HasArrays)
        {
            return new("the guided filter does not take a model with arrays");
        }

        if (GuidanceOf(whole).WhyNot is { } reason)
        {
            return new(reason);
        }

        IParticleStep Create(Sample sample, int particles) => new ParticleStep(on(sample), sample, particles, GuidanceOf(on(sample)));
        string? Refuse(Sample sample) => on(sample) is { Equations.Hidden.Count: > 0 } model ? GuidanceOf(model).WhyNot : NothingHidden;
        return new(Create) { RefuseData = Refuse };
    }

    private static Guidance GuidanceOf(CompiledModel model) => model.Plan("guidance", () => new Guidance(model.Equations));
}
