using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>
/// What keeps two runs of a filter on one seed close where their parameters are: they resample in the same rows, and with their
/// particles in the order of the same state, after Malik and Pitt (2011) and Deligiannidis, Doucet and Pitt (2018).
/// </summary>
/// <param name="Resamples">Whether each row resamples; null to leave it to the weights.</param>
/// <param name="Key">The state to order by; null if none varies.</param>
internal sealed record Coupling(bool[]? Resamples, int? Key);

/// <summary>Watches a run for the rows in which it resamples, and for the state that most decides the weights.</summary>
internal sealed class CouplingPilot(int rows, int states)
{
    private readonly bool[] resamples = new bool[rows];
    private readonly double[] relevance = new double[states];

    public Coupling Result => new(resamples, relevance.Any(sum => sum > 0) ? Array.IndexOf(relevance, relevance.Max()) : null);

    public void Resampling(int row, SeriesMatrix state, ReadOnlySpan<double> weights)
    {
        resamples[row] = true;
        for (var s = 0; s < states; s++)
        {
            var values = state[s];
            var (mean, sd) = (Series.Mean(values), Series.StandardDeviation(values));
            var shift = ((Series.Dot(values, weights) / Series.Mean(weights) / weights.Length) - mean) / sd;
            relevance[s] += double.IsFinite(shift) && values.ContainsAnyExcept(values[0]) ? shift * shift : 0;
        }
    }
}
