using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>
/// Inverts an arrow of information with a border A, blocks D and cross terms B. With E = D⁻¹B in each group, the common parameters
/// have the Schur complement S = A - Σ B'E, and a group's own move by -E with them.
/// </summary>
internal sealed class ArrowInverse
{
    /// <summary>A common parameter of whose information the groups leave less than this share has only the error of the differences left.</summary>
    private const double Absorbed = 1e-8;

    /// <summary>A loading under this, in units of the two parameters' own information, is no trade-off.</summary>
    private const double Unrelated = 1e-6;

    private const int MostNamed = 5;

    private readonly Arrow arrow;
    private readonly int[] common;
    private readonly Block[] blocks;
    private readonly InverseInformation border;
    private readonly SortedSet<int> unidentified = [];

    /// <summary>A parameter that is not free is taken as known, and gets no variance.</summary>
    public ArrowInverse(Arrow arrow, double[][] information, Predicate<int> isFree)
    {
        (this.arrow, common) = (arrow, Array.FindAll(arrow.Common, isFree));
        double[][] Part(int[] rows, int[] columns) => Array.ConvertAll(rows, i => Array.ConvertAll(columns, j => arrow.Entry(information, i, j)));
        var schur = Part(common, common);
        Block Eliminate(int[] all)
        {
            var own = Array.FindAll(all, isFree);
            var (inverse, cross) = (Invert(Part(own, own), own), Part(common, own));
            var loadings = Array.ConvertAll(inverse.Reduced, row => Array.ConvertAll(cross, column => -Series.Dot(row, column)));
            for (var a = 0; a < common.Length; a++)
            {
                for (var i = 0; i < own.Length; i++)
                {
                    Series.AddScaled(loadings[i], cross[a][i], schur[a]);
                }
            }

            return new(own, inverse.Reduced, loadings);
        }

        blocks = Array.ConvertAll(arrow.Own, Eliminate);
        double Size(int place) => Math.Sqrt(Math.Abs(arrow.Entry(information, place, place)));
        foreach (var (a, place) in common.Index().Where(one => schur[one.Index][one.Index] < Absorbed * Math.Pow(Size(one.Item), 2)))
        {
            schur[a][a] = 0;
        }

        border = Invert(schur, common);
        foreach (var (a, place) in common.Index().Where(one => unidentified.Contains(one.Item)).ToList())
        {
            unidentified.UnionWith(blocks.SelectMany(block => block.Places.Where((j, i) => Math.Abs(block.Loadings[i][a]) * Size(j) > Unrelated * Size(place))));
        }
    }

    public IReadOnlyList<Warning> Warnings => unidentified.Count == 0 ? [] : [NotIdentified()];

    /// <summary>The inverse itself.</summary>
    public GroupCovariance Plain() => Assemble(border.Reduced, (g, i) => (new double[common.Length], blocks[g].Inverse[i]));

    /// <summary>The inverse on each side of the variance of the summed scores: under a window or, given none, clustered.</summary>
    public GroupCovariance Sandwich(SeriesMatrix scores, IReadOnlyList<int> groupLengths, LagWindow? window)
    {
        var (k, end) = (common.Length, 0);
        var variances = new double[blocks.Length][][];
        foreach (var (g, length) in groupLengths.Index())
        {
            var influence = Influence(blocks[g], scores, end..(end += length));
            variances[g] = window is null ? OfSums(influence) : OfRows(influence, window);
        }

        double[][] factors = [.. common.Select((_, a) => common.Select((_, b) => variances.Sum(variance => variance[a][b])).ToArray())];
        return Assemble(factors, (g, i) => (variances[g][k + i][..k], variances[g][k + i][k..]));
    }

    /// <summary>What each of a group's rows adds to the common estimates, and then to the group's own with the common ones held.</summary>
    private SeriesMatrix Influence(Block block, SeriesMatrix scores, Range rows)
    {
        var (k, own, length) = (common.Length, block.Places, rows.GetOffsetAndLength(scores.Length).Length);
        var influence = new SeriesMatrix(k + own.Length, length);
        void Add(int place, double weight, int series) => Series.AddScaled(scores[arrow.DirectionOf(place)][rows], weight, influence[series]);
        for (var a = 0; a < k; a++)
        {
            foreach (var (b, place) in common.Index())
            {
                Add(place, border.Reduced[a][b], a);
            }

            foreach (var (i, place) in own.Index())
            {
                Add(place, Series.Dot(border.Reduced[a], block.Loadings[i]), a);
            }
        }

        for (var i = 0; i < own.Length; i++)
        {
            foreach (var (j, place) in own.Index())
            {
                Add(place, block.Inverse[i][j], k + i);
            }
        }

        return influence;
    }

    private double[][] OfSums(SeriesMatrix influence)
    {
        double[] sums = [.. Enumerable.Range(0, influence.Count).Select(i => influence.Length * Series.Mean(influence[i]))];
        return Array.ConvertAll(sums, left => Array.ConvertAll(sums, right => Clusters.Correction(blocks.Length) * left * right));
    }

    /// <summary>Scores have the mean zero over the panel, and not in each group.</summary>
    private static double[][] OfRows(SeriesMatrix influence, LagWindow window)
    {
        var variance = new LongRunVariance(influence.Count, influence.Length, window with { Centred = false, Groups = null });
        variance.Compute(influence);
        return [.. variance.Matrix.ToArray().Select(entry => influence.Length * entry).Chunk(Math.Max(1, influence.Count))];
    }

    private GroupCovariance Assemble(double[][] factors, Func<int, int, (double[] Cross, double[] Own)> rest)
    {
        var terms = new CovarianceTerms?[arrow.Parameters.Count];
        foreach (var (a, place) in common.Index())
        {
            terms[place] = new([.. common.Select((_, b) => a == b ? 1.0 : 0)], new double[common.Length], Group: null, Slot: 0, Own: []);
        }

        foreach (var (g, block) in blocks.Index())
        {
            foreach (var (i, place) in block.Places.Index())
            {
                var (cross, own) = rest(g, i);
                terms[place] = new(block.Loadings[i], cross, g, i, own);
            }
        }

        return new(factors, [.. terms.Select((one, place) => unidentified.Contains(place) ? null : one)]);
    }

    private InverseInformation Invert(double[][] matrix, int[] places)
    {
        var inverse = Information.Invert(matrix, Array.ConvertAll(places, place => arrow.Parameters[place]));
        unidentified.UnionWith(places.Where((_, i) => double.IsNaN(inverse.Matrix[i][i])));
        return inverse;
    }

    private Warning NotIdentified()
    {
        string[] names = [.. unidentified.OrderBy(arrow.DirectionOf).Select(place => arrow.Parameters[place].Name)];
        var shown = string.Join(", ", names.Take(MostNamed)) + (names.Length > MostNamed ? $" and {names.Length - MostNamed} more" : "");
        var message = $"Not identified: the criterion does not curve up in {shown}, or the effect of one can be undone by others. "
            + "They have no standard errors, and other values may fit as well as those shown. "
            + "A parameter by group undoes whatever is constant within each group. Fix a parameter, or use a simpler model.";
        return new(WarningCodes.SingularVariance, message) { Parameters = names };
    }

    /// <summary>A group's free parameters, with D⁻¹ and -E.</summary>
    private sealed record Block(int[] Places, double[][] Inverse, double[][] Loadings);
}
