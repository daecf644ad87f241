namespace Ham.Models.Language;

/// <summary>Some means over the fit's rows, at each lane's parameters. It belongs to one thread.</summary>
internal sealed class LaneAggregates
{
    private readonly IRows? rows;
    private readonly int[] relevant;
    private readonly double[] point;
    private bool hasRun;

    /// <param name="purpose">Names the plan of these <paramref name="nodes"/>.</param>
    public LaneAggregates(CompiledModel model, string purpose, IReadOnlyList<Node> nodes, Sample sample, int lanes)
    {
        rows = nodes.Count == 0 ? null : model.Rows(purpose, () => nodes, sample);
        (relevant, point) = ([.. nodes.SelectMany(Dependencies.Parameters).Distinct()], new double[model.Parameters.Count]);
        Values = new SeriesMatrix(nodes.Count, lanes);
    }

    public SeriesMatrix Values { get; }

    /// <summary>It passes over the rows only where a lane's parameters that matter differ from the last lane's.</summary>
    public void Evaluate(SeriesMatrix theta)
    {
        for (var lane = 0; rows is not null && lane < Values.Length; lane++)
        {
            var isKnown = hasRun;
            foreach (var j in relevant)
            {
                isKnown &= point[j] == theta[j][lane];
                point[j] = theta[j][lane];
            }

            if (!isKnown)
            {
                rows.Evaluate(point);
                hasRun = true;
            }

            for (var i = 0; i < Values.Count; i++)
            {
                Values[i][lane] = rows[i][0];
            }
        }
    }
}
