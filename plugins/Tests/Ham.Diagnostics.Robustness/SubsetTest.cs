using MathNet.Numerics.Distributions;

namespace Ham.Diagnostics.Robustness;

/// <summary>
/// The test of one parameter's value by the continuously updated J, minimised over the other p - 1.
/// J is read as Hotelling's statistic, so that the noise in the long-run variance is allowed for.
/// </summary>
/// <param name="Moments">k, the number of moments.</param>
/// <param name="Parameters">p, the number of free parameters that they depend on.</param>
/// <param name="VarianceDf">ν, the equivalent degrees of freedom of the long-run variance.</param>
internal sealed record SubsetTest(int Moments, int Parameters, double VarianceDf)
{
    /// <summary>q = k - p + 1.</summary>
    public int Restrictions => Moments - Parameters + 1;

    /// <summary>ν - k + 1.</summary>
    public double DenominatorDf => VarianceDf - Moments + 1;

    /// <summary>Why the test does not exist; null if it does.</summary>
    public string? Obstacle
    {
        get
        {
            if (Restrictions < 1)
            {
                return $"There are {Moments} moments for {Parameters} parameters, and a subset set needs at least as many.";
            }

            return DenominatorDf < 1
                ? $"The long-run variance has {VarianceDf:0.#} degrees of freedom, too few for {Moments} moments. "
                    + "Use a longer sample or a narrower lag window."
                : null;
        }
    }

    /// <summary>ν = T / (W ∫k²) for the kernel k of width W, which is 1.5 T/W for Bartlett's.</summary>
    public static SubsetTest Of(Cue cue, int parameters)
    {
        var squareIntegral = cue.Window.Kernel switch
        {
            LagKernel.Bartlett => 2.0 / 3,
            LagKernel.Parzen => 151.0 / 280,
            _ => 1,
        };

        // Any width up to 1 gives a truncated kernel no lags, so a smaller one buys no precision.
        var width = Math.Max(1, cue.Window.Width);
        return new(cue.Moments.Moments.Count, parameters, cue.Moments.Length / (width * squareIntegral));
    }

    /// <summary>q ν/(ν - k + 1) times the quantile of F(q, ν - k + 1).</summary>
    public double Critical(double level)
    {
        // With B the quantile of Beta(q/2, d/2), that of F(q, d) is d B / (q (1 - B)). B is bracketed, however heavy F's tail.
        var beta = Beta.InvCDF(Restrictions / 2.0, DenominatorDf / 2, level);
        return VarianceDf * beta / (1 - beta);
    }
}
