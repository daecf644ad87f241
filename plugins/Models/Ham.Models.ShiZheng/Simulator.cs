namespace Ham.Models.ShiZheng;

/// <summary>Runs a model in closed loop, with a fundamental that is a random walk.</summary>
internal static class Simulator
{
    public static SimulatedMarket Run(SimulationRequest request, Theta theta, Func<MarketState, double> demand)
    {
        var window = request.MovingAverage;
        var (price, fundamental) = (new double[window + request.Periods], new double[window + request.Periods]);
        var (shocks, noise) = (request.Random.Derive("fundamental"), request.Random.Derive("noise"));
        var advice = $"Chartists feed on their own trend once tau exceeds {2.0 / (window - 1):0.###}; lower tau.";
        price[0] = fundamental[0] = Math.Log(100);
        for (var t = 1; t < price.Length; t++)
        {
            request.Cancellation.ThrowIfCancellationRequested();
            fundamental[t] = fundamental[t - 1] + (theta.Sigma * shocks.NextNormal());
            if (t < window)
            {
                // The price sits on the fundamental until there is a moving average; these periods are dropped.
                price[t] = fundamental[t];
                continue;
            }

            var trend = price[t - 1] - Series.Mean(price.AsSpan(t - window, window));
            var now = new MarketState(price[t - 1], trend, fundamental[t - 1], fundamental[t]);
            price[t] = price[t - 1] + demand(now) + (theta.Noise * noise.NextNormal());
            SimulatedMarket.ThrowIfExploded(price[t], fundamental[t], advice);
        }

        return new SimulatedMarket(price[window..], fundamental[window..]);
    }
}
