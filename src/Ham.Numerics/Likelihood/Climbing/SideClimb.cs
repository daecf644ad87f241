using Ham.Abstractions;
using MathNet.Numerics.LinearAlgebra;

namespace Ham.Numerics;

/// <summary>
/// Looks past a peak that is flat toward one end of a parameter's range. Its standard error there spans so much of the range
/// that the rough search takes any climb that passes for its own, even one that was bound for a higher peak.
/// </summary>
internal static class SideClimb
{
    /// <summary>The least distance between two peaks, in the logit of some parameter.</summary>
    private const double Apart = 1;

    private const int MostSteps = 8, Particles = 512;

    /// <summary>Few particles put a peak too low, and more so where the filter is noisier, so two peaks are compared on many.</summary>
    private const int ComparingParticles = 2048;

    private const double NearPeak = 0.3, LeftToGain = 0.5;

    /// <summary>A climb from the middle of the flattest such range, if it ends elsewhere and about as high; or else null.</summary>
    public static ScoreClimb? Try(ScoreClimb top, FilterSurface surface, int? givenParticles, WorkContext context)
    {
        double Axis(int j) => top.Axes.Row(j).L2Norm();
        var flat = Enumerable.Range(0, top.Centre.Count).Where(j => Axis(j) > ScoreClimb.TailAxis && Math.Abs(top.Centre[j]) > Apart).ToList();

        // Where one run on so few particles has an sd over 1, the climb would find nothing, and finishing it would double the cost.
        if (flat.Count == 0 || top.NoisePerParticle > Particles)
        {
            return null;
        }

        var flattest = flat.MaxBy(Axis);
        double[] start = [.. top.Centre.Select((own, j) => j == flattest ? 0 : own)];
        var side = new ScoreClimb(surface, start, context) { Particles = Math.Min(Particles, givenParticles ?? Particles) };
        for (var step = 0; step < MostSteps && !side.IsWithin(NearPeak); step++)
        {
            side.Step();
            if (!IsApart(top.Centre, side.Centre))
            {
                return null;
            }
        }

        // The climb is not finished, and its few particles bias it too.
        return Gain(top, side) > -LeftToGain ? side : null;
    }

    /// <summary>How much higher the side's centre is than the top's.</summary>
    public static double Gain(ScoreClimb top, ScoreClimb side) => top.GainAt(side.Centre, Math.Max(ComparingParticles, side.Particles));

    public static bool IsApart(Vector<double> one, Vector<double> other)
    {
        // Along a tail all points are one, however far apart their logits.
        static double InTail(double coordinate) => Math.Clamp(coordinate, -ScoreClimb.TailCoordinate, ScoreClimb.TailCoordinate);
        return (one.Map(InTail) - other.Map(InTail)).InfinityNorm() > Apart;
    }
}
