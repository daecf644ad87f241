namespace Ham.Tests;

/// <summary>Individual agents as the paper's supplement describes them, with no threshold or integral in sight.</summary>
internal sealed class Crowd(string modelEntry, int agents = 100_000)
{
    public void AssertMatchesModel(Func<SeededRandom, double> drawSignal)
    {
        var task = Studies.Task(modelEntry, "{to: 1903-06, detrend: none}");
        var (sample, theta, random) = (task.Sample.Sample, task.Model.At!, new SeededRandom(3));
        var (returns, fraction) = (new double[sample.Length], new double[sample.Length]);
        task.Model.Model.CreateReturns(sample).Evaluate([.. theta], returns, fraction);
        var (sigma, eta, tau, alpha, dispersion) = (theta[0], theta[1], theta[2], theta[3], theta.ElementAtOrDefault(4));
        var rho = theta.ElementAtOrDefault(5);

        Assert.Contains(fraction, share => share is > 0.2 and < 0.8);
        for (var t = 0; t < sample.Length; t++)
        {
            var (demands, chartists) = (new double[agents], 0);
            for (var i = 0; i < agents; i++)
            {
                var error = drawSignal(random);
                var shock = dispersion == 0 ? 0 : (rho * error) + (Math.Sqrt(1 - (rho * rho)) * random.NextNormal());
                var signal = sample.Fundamental[t] + (sigma / Math.Sqrt(alpha) * error);
                var expected = ((sample.LaggedFundamental[t] + (alpha * signal)) / (1 + alpha)) - sample.LaggedPrice[t];
                var intensity = eta * Math.Exp((dispersion * shock) - (dispersion * dispersion / 2));
                var isChartist = tau * sample.Trend[t] * sample.Trend[t] > intensity * expected * expected;
                demands[i] = isChartist ? tau * sample.Trend[t] : intensity * expected;
                chartists += isChartist ? 1 : 0;
            }

            // Within 4.5 standard errors, plus the weight of a few agents for rows in which nearly all act alike.
            Close.Absolute(demands.Average(), returns[t], (4.5 * Series.StandardDeviation(demands) / Math.Sqrt(agents)) + (1.0 / agents));
            Close.Absolute((double)chartists / agents, fraction[t], (4.5 * Math.Sqrt(fraction[t] * (1 - fraction[t]) / agents)) + (3.0 / agents));
        }
    }
}
