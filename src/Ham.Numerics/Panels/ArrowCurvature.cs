using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>A likelihood's information, as an arrow, and its scores. Where it has kinks, the curvature is averaged over the estimate's spread.</summary>
internal sealed class ArrowCurvature
{
    /// <summary>In standard errors: the longest step of a difference, however wide the bounds are, and the span that averages kinks.</summary>
    private const double Near = 1e-3, Span = 2;

    /// <summary>A smooth likelihood has the same curvature over a step and over one that many times longer, to within that share.</summary>
    private const double Longer = 20, Agreement = 0.02;

    /// <summary>A curvature under this share of the scores' sum of squares is a straight piece between two kinks.</summary>
    private const double Straight = 1e-6;

    private readonly Arrow arrow;
    private readonly ArrowRows rows;
    private readonly Deviance deviance;
    private readonly double[] theta;

    public ArrowCurvature(Arrow arrow, IDifferentiableMoments density, double[] theta)
    {
        (this.arrow, rows, deviance, this.theta) = (arrow, new ArrowRows(arrow, density), new Deviance(density), theta);
        var steps = rows.Steps(theta);
        var slopes = rows.Slopes(theta, steps);
        Scores = new SeriesMatrix(slopes.Length, density.Length);
        double[] squares = [.. theta.Select((_, j) => rows.Product(slopes[arrow.DirectionOf(j)], slopes, j))];
        double[] near = [.. steps.Select((step, j) => squares[j] > 0 ? Math.Min(step, Near / Math.Sqrt(squares[j])) : step)];
        double[] wide = [.. steps.Select((step, j) => squares[j] > 0 ? Span / Math.Sqrt(squares[j]) : step)];
        foreach (var (direction, slope) in rows.Slopes(theta, near).Index())
        {
            slope[0].CopyTo(Scores[direction]);
        }

        Information = [.. arrow.Directions.Select((_, direction) => Secant(direction, near))];
        var kinked = Enumerable.Range(0, Information.Length).Where(direction => IsKinked(direction, near, squares)).ToList();
        kinked.ForEach(direction => Information[direction] = Secant(direction, wide));
        Tables = kinked.Count == 0 ? [] : [Describe(kinked, wide)];
    }

    public double[][] Information { get; }

    /// <summary>A series for each direction.</summary>
    public SeriesMatrix Scores { get; }

    public IReadOnlyList<Table> Tables { get; }

    private bool IsKinked(int direction, double[] steps, double[] squares)
    {
        var (local, longer) = (Information[direction], Secant(direction, Array.ConvertAll(steps, step => Longer * step)));
        bool Disagrees(int j) => Math.Abs(local[j]) < Straight * squares[j]
            || Math.Abs(longer[j] - local[j]) > Agreement * Math.Max(Math.Abs(local[j]), squares[j]);
        return arrow.Directions[direction].Any(j => squares[j] > 0 && !arrow.Parameters[j].IsAtBound(theta[j]) && Disagrees(j));
    }

    /// <summary>The change in half the deviance's gradient for a unit move: of the common parameter, or of each group's own.</summary>
    private double[] Secant(int direction, double[] steps)
    {
        var (low, high) = rows.Ends(direction, theta, steps);
        var (below, above) = (Gradient(low), Gradient(high));
        var column = new double[theta.Length];
        void Fill(IEnumerable<int> places, int moved)
        {
            foreach (var j in places)
            {
                column[j] = (above[j] - below[j]) / (2 * (high[moved] - low[moved]));
            }
        }

        if (direction < arrow.Common.Length)
        {
            Fill(Enumerable.Range(0, theta.Length), arrow.Common[direction]);
        }

        foreach (var own in arrow.Own)
        {
            Array.ForEach(Array.FindAll(own, j => arrow.DirectionOf(j) == direction), moved => Fill(own, moved));
        }

        return column;
    }

    private double[] Gradient(double[] point)
    {
        var gradient = Array.ConvertAll(point, _ => double.NaN);
        if (double.IsFinite(deviance.Value(point)))
        {
            deviance.Gradient(point, gradient);
        }

        return gradient;
    }

    private Table Describe(List<int> kinked, double[] steps) => new(
        "kinks",
        "The likelihood has a kink at the estimate, so its curvature is an average",
        ["parameter", "averaged on each side over at most"],
        [.. kinked.Select(d => arrow.Directions[d]).Select(places => (Cell[])[arrow.Parameters[places[0]].Family, places.Max(j => steps[j])])]);
}
