using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>Each output given all the data, and how it was found.</summary>
/// <param name="Bands">One for each output.</param>
/// <param name="Particles">Those of the run that was smoothed.</param>
/// <param name="Method">One of <see cref="ParticleSmoother"/>'s names.</param>
/// <param name="Lag">The median lag in the rows that were not given all the later data; null if there were none.</param>
internal sealed record SmoothedPaths(PathBand[] Bands, int Particles, string Method, int? Lag);

/// <summary>Smooths by backward simulation, or at a lag where the transition has no density or the paths collapse all the same.</summary>
internal static class ParticleSmoother
{
    public const string Backward = "backward simulation", Ancestors = "ancestors", FixedLag = "fixed lag";

    /// <summary>A smoother keeps every particle. It takes fewer as the rows grow, down to the fewest, to keep about this many numbers.</summary>
    private const double MostNumbers = 1 << 24;

    private const int FewestParticles = 512, UsualParticles = 2048;

    /// <summary>The share of the rows in which paths may rest on too few particles, as they do around an outlier.</summary>
    private const double MostCollapsed = 0.25;

    /// <summary>Null if the model has no output, or the filter fails.</summary>
    public static SmoothedPaths? Run(ConfiguredModel model, Sample sample, IReadOnlyList<double> theta, int filterParticles, WorkContext context)
    {
        var form = model.Parts.Particles.Create(sample.EachGroup[0].Rows, ParticleFilter.Multiple);
        if (form.OutputNames.Count == 0)
        {
            return null;
        }

        var affordable = MostNumbers / ParticleHistory.Numbers(form) / sample.EachGroup.Max(group => group.Rows.Length);
        var particles = FilterLikelihood.RoundUp(Math.Clamp(affordable, FewestParticles, Math.Max(UsualParticles, filterParticles)));
        var bands = form.OutputNames.Select(_ => new BandRecorder(sample.Length, particles)).ToArray();
        var (lags, isBackward) = (new List<int>(), true);
        void Smooth(SampleGroup group, IParticleStep step, List<Generation> generations)
        {
            var backward = step.DrawCount > 0 ? new BackwardSimulation(step, generations, context.Random($"backward {group.Start}")) : null;
            var (distinct, needed) = (backward?.Run(context.Cancellation), Needed(generations));
            if (distinct?.Where((count, row) => count < needed[row]).Count() <= MostCollapsed * group.Rows.Length)
            {
                backward!.Record(bands, group.Start);
                return;
            }

            isBackward = false;
            lags.AddRange(new LagSmoother(generations, needed).Record(bands, group.Start, context.Cancellation));
        }

        var filter = new ParticleFilter(model, sample, particles) { History = new ParticleHistory(form, particles, Smooth) };
        if (!double.IsFinite(filter.Run(theta, context.Random("smoother"), context.Cancellation)))
        {
            return null;
        }

        var method = isBackward ? Backward : lags.Count == 0 ? Ancestors : FixedLag;
        return new([.. bands.Select(band => band.Band)], particles, method, lags.Count == 0 ? null : lags.Order().ElementAt(lags.Count / 2));
    }

    /// <summary>
    /// The equally weighted particles that each row's smoothed law should rest on. They grow as a root, so that more particles cut
    /// a lag's bias as well as the noise. Just before an outlier the filter's own few must do, since that row says most of all.
    /// </summary>
    private static double[] Needed(List<Generation> generations)
    {
        const int RowsAhead = 4;
        var enough = Math.Sqrt(2 * generations[0].Weights.Length);
        var ofFilter = generations.Skip(1).Select(generation => LagSmoother.Effective(generation.Weights)).ToList();
        return [.. ofFilter.Select((_, row) => Math.Min(enough, ofFilter.Skip(row).Take(1 + RowsAhead).Min() / 4))];
    }
}
