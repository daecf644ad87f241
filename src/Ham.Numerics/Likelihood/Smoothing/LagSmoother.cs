namespace Ham.Numerics;

/// <summary>
/// Weighs a row's particles by their descendants some rows later (Kitagawa 1996), which needs no density of the transition.
/// Descendants share ever fewer ancestors, so the lag is as long as leaves enough of them.
/// </summary>
/// <param name="generations">The first is the state before the first row.</param>
/// <param name="needed">The equally weighted particles that each row's weights should be worth.</param>
internal sealed class LagSmoother(List<Generation> generations, double[] needed)
{
    public static double Effective(double[] weights) => Math.Pow(Series.Mean(weights) * weights.Length, 2) / Series.Dot(weights, weights);

    /// <summary>Records each row, and gives the lag of each that did not get all the later data.</summary>
    public List<int> Record(BandRecorder[] bands, int firstRow, CancellationToken cancellation)
    {
        var (last, lags) = (generations.Count - 1, new List<int>());
        var (anchor, weights) = (last, generations[last].Weights);
        for (var at = last; at >= 1; at--)
        {
            cancellation.ThrowIfCancellationRequested();
            weights = at == last ? weights : Back(at, weights);
            while (anchor > at && Effective(weights) < needed[at - 1])
            {
                anchor = (anchor + at) / 2;
                weights = Enumerable.Range(at, anchor - at).Reverse().Aggregate(generations[anchor].Weights, (later, row) => Back(row, later));
            }

            lags.AddRange(anchor < last ? [anchor - at] : []);
            foreach (var (i, band) in bands.Index())
            {
                band.Record(firstRow + at - 1, generations[at].Outputs[i], weights);
            }
        }

        return lags;
    }

    /// <summary>Gives each particle of a generation the weight of its children.</summary>
    private double[] Back(int at, double[] ofChildren)
    {
        if (generations[at].Parents is not { } parents)
        {
            return ofChildren;
        }

        var weights = new double[ofChildren.Length];
        for (var child = 0; child < parents.Length; child++)
        {
            weights[parents[child]] += ofChildren[child];
        }

        return weights;
    }
}
