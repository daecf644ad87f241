namespace Ham.Models.ShiZheng;

/// <summary>
/// The mean and the third moment say nothing of the chartists' tau: their slopes are zero on average. In a sample those slopes are noise
/// that moves with the moments themselves, which biases tau and shrinks its standard error. No one sample shows that,
/// so this simulates markets at the estimate, fits each as the data were, and counts the intervals that miss.
/// </summary>
internal sealed class ChartistCoverage(ChartistModel chartist) : IFitCheck
{
    public const string Code = "narrow-interval";

    /// <summary>An interval that covers 95% misses this often in about 0.3% of checks, and one that covers 87% in about 99%.</summary>
    private const int MostMarkets = 300, TooManyMisses = 27;

    /// <summary>The same shocks for every fit, so that the verdict depends on the estimate alone.</summary>
    private const long Seed = 1;

    public string Name => "chartist-coverage";

    public string Description => $"Warns {Code} when the interval for a noisy chartist model's tau misses too often in simulation";

    public IEnumerable<Warning> Check(Fit fit)
    {
        var model = fit.Problem.Model;
        if (model.Model != chartist || !model.Options.Flag("noise") || fit.Estimate.Moments is null || fit.Problem.At is not null)
        {
            return [];
        }

        var tau = model.Parameters.Select(parameter => parameter.Name).ToList().IndexOf(ThetaLayout.Tau.Name);
        if (tau < 0 || !(fit.Estimate.StandardError(tau) > 0) || fit.Problem.Sample.LooksAhead)
        {
            return [];
        }

        var (fitted, misses) = (0, 0);
        var context = new WorkContext(Seed, 1, CancellationToken.None);
        for (var market = 0; market < MostMarkets && misses < TooManyMisses; market++)
        {
            if (Refit(fit, context.Part($"market {market}")) is { Status: FitStatus.Ok } again && again.StandardError(tau) > 0)
            {
                fitted++;
                misses += Math.Abs(again.Values[tau] - fit.Estimate.Values[tau]) > Normal.Z95 * again.StandardError(tau) ? 1 : 0;
            }
        }

        return misses < TooManyMisses ? [] : [Describe(misses, fitted)];
    }

    /// <summary>One search from the estimate, on a market simulated there; null if the market exploded.</summary>
    private static Estimate? Refit(Fit fit, WorkContext context)
    {
        try
        {
            var sample = new SimulatedData(fit.Problem, fit.Estimate.Values).Draw(context)[0];
            return fit.Estimator.Estimate(fit.Warm(starts: 1) with { Sample = sample }, context);
        }
        catch (HamException)
        {
            return null;
        }
    }

    private static Warning Describe(int misses, int fitted)
    {
        var message = $"In {misses} of {fitted} markets simulated at this estimate and fitted alike, the 95% interval for tau missed the value behind them. "
            + "The moments say little about tau, so its estimate is biased and its standard error too small. Compare nls, which uses the equation itself.";
        return new Warning(Code, message) { Parameters = [ThetaLayout.Tau.Name] };
    }
}
