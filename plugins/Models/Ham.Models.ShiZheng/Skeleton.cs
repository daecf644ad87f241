namespace Ham.Models.ShiZheng;

/// <summary>A model with no noise and a fundamental at zero. The state is the last price, and the returns that make up the trend.</summary>
internal sealed class Skeleton(int window, Func<MarketState, double> demand) : ISkeleton
{
    public IReadOnlyList<double> Start { get; } = new double[window];

    public IReadOnlyList<string> Names => ["mispricing", .. Enumerable.Range(1, window - 1).Select(lag => $"r[t-{lag}]")];

    public void Advance(ReadOnlySpan<double> state, Span<double> after)
    {
        var trend = 0.0;
        for (var lag = 1; lag < window; lag++)
        {
            trend += (window - lag) * state[lag];
        }

        after[1] = demand(new MarketState(state[0], trend / window, LaggedFundamental: 0, Fundamental: 0));
        after[0] = state[0] + after[1];
        state[1..^1].CopyTo(after[2..]);
    }

    public void Shock(Span<double> state, double size)
    {
        state[0] += size;
        state[1] += size;
    }
}
