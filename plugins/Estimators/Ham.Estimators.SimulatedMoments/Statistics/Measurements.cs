namespace Ham.Estimators.SimulatedMoments;

/// <summary>A series of the data that statistics are taken of.</summary>
/// <param name="Name">As the model knows it.</param>
/// <param name="Groups">Its values in each group, with NaN in a missing cell.</param>
/// <param name="Scale">What the model's values are multiplied by, to be in the same unit.</param>
/// <param name="ExplodedSize">A sample whose values are this large on average has exploded, even if it has yet to overflow.</param>
internal sealed record Measured(string Name, double[][] Groups, double Scale, double ExplodedSize)
{
    /// <summary>Whether some rows have no neighbour, at a missing cell or at the end of a group.</summary>
    public bool HasGaps { get; } = Groups.Length > 1 || Groups[0].AsSpan().Contains(double.NaN);
}

/// <summary>The series that a fit's statistics read. A market's returns in percent are always the first.</summary>
internal sealed class Measurements
{
    public const string ReturnsOption = "data-returns";
    public const int Returns = 0;

    private const double Percent = 100;

    /// <summary>For returns, in percent. Any other series has no fixed unit, and is measured in its size in the data.</summary>
    private const double ExplodedSize = 1e4;

    private readonly EstimationProblem problem;
    private readonly List<Measured> all = [];

    public Measurements(EstimationProblem problem)
    {
        var parts = problem.Model.Parts;
        (this.problem, Defined) = (problem, parts.Definitions.Exists ? parts.Definitions.Create() : null);
        if (parts.IsMarket)
        {
            var isSimple = problem.Options.Choice(ReturnsOption) == "simple";
            double InPercent(double value) => Percent * (isSimple ? Math.Exp(value) - 1 : value);
            all.Add(new Measured("r", InEachGroup(rows => [.. rows.Return.Select(InPercent)]), Percent, ExplodedSize));
        }
    }

    public IDefinedSeries? Defined { get; }

    public IReadOnlyList<Measured> All => all;

    /// <summary>Whether they are all among what any simulator gives: the returns, or the observed series.</summary>
    public bool AreObserved => problem.Model.Parts.IsMarket ? all.Count == 1 : all.TrueForAll(series => IsObserved(series.Name));

    public Measured this[int index] => all[index];

    /// <summary>Each series, with its groups end to end.</summary>
    public double[][] Columns() => [.. all.Select(series => series.Groups.SelectMany(values => values).ToArray())];

    /// <summary>The place of a series, in its own unit, which is read when it is first named.</summary>
    /// <exception cref="HamException">The model has no such series.</exception>
    public int Add(string name)
    {
        var index = all.FindIndex(series => series.Name == name && series.Scale == 1);
        if (index >= 0)
        {
            return index;
        }

        var groups = InEachGroup(rows => Read(name, rows));
        var size = groups.SelectMany(values => values).Where(double.IsFinite).DefaultIfEmpty().Average(Math.Abs);
        all.Add(new Measured(name, groups, 1, size > 0 ? ExplodedSize * size : double.MaxValue));
        return all.Count - 1;
    }

    /// <summary>The rows in which one series has a cell and the other had one that many rows before, over the cells of the sparser.</summary>
    public double PairedShare(int later, int earlier, int lag)
    {
        if (lag < 0)
        {
            return PairedShare(earlier, later, -lag);
        }

        int Pairs(int first, int second, int apart) => all[first].Groups.Zip(all[second].Groups)
            .Sum(group => group.First.Skip(apart).Zip(group.Second).Count(pair => !double.IsNaN(pair.First + pair.Second)));
        return (double)Pairs(later, earlier, lag) / Math.Min(Pairs(later, later, 0), Pairs(earlier, earlier, 0));
    }

    private bool IsObserved(string name) => problem.Model.Parts.Observed.Contains(name);

    private double[][] InEachGroup(Func<Sample, double[]> read) => [.. problem.Sample.EachGroup.Select(group => read(group.Rows))];

    private double[] Read(string name, Sample rows)
    {
        var observed = problem.Model.Parts.Observed;
        return IsObserved(name) ? [.. rows.Series[name]] : Defined?.Read(name, rows) ?? throw new HamException(
            $"the model has no series '{name}'; it has {(observed.Count == 0 ? "only its returns, whose statistics name no series" : string.Join(", ", observed))}");
    }
}
