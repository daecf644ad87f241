namespace Ham.Estimators.Likelihood;

/// <summary>
/// A likelihood's information and scores at a point. A term such as |r - mu| has a kink in each row, and the maximum tends to sit on one.
/// The Hessian there is that one kink's, so the slope's change is then measured over the estimate's own spread, which averages many.
/// </summary>
internal sealed class Curvature
{
    /// <summary>A smooth likelihood has the same curvature over a step and over a far longer one, to well within this share.</summary>
    private const double Agreement = 0.02;

    /// <summary>As a share of a parameter's scale: twenty times the Hessian's own step.</summary>
    private const double LongerStep = 2e-4;

    /// <summary>A curvature under this share of the scores' sum of squares is a straight piece between two kinks.</summary>
    private const double Straight = 1e-6;

    /// <summary>In standard errors, on each side.</summary>
    private const double Span = 2;

    /// <summary>A direction whose scores keep under this share of their sum of squares only repeats earlier ones.</summary>
    private const double Redundant = 1e-10;

    /// <summary>The rise in the deviance at about 30 standard errors. Differences are taken on no larger scale than that.</summary>
    private const double FarRise = 1000;

    private const int MostNarrowings = 12;

    private readonly Deviance deviance;
    private readonly IReadOnlyList<Parameter> parameters;
    private readonly double[] theta;

    public Curvature(Deviance deviance, IReadOnlyList<Parameter> bounded, double[] theta, List<int> free)
    {
        (this.deviance, this.theta, parameters) = (deviance, theta, bounded);
        var near = Neighbourhood(deviance, bounded, theta);
        (Information, Scores) = (deviance.Information(near, theta), deviance.Scores(near, theta));
        var kinked = free.FindAll(j => IsKinked(j, near[j]));
        if (kinked.Count > 0)
        {
            Tables = [Describe(Average([.. free.Except(kinked)], kinked))];
        }
    }

    /// <summary>For each parameter, the change in minus the log likelihood's gradient.</summary>
    public double[][] Information { get; }

    public SeriesMatrix Scores { get; }

    /// <summary>Says which curvatures are averages; empty if none is.</summary>
    public IReadOnlyList<Table> Tables { get; } = [];

    /// <summary>The parameters with bounds no wider than the data need, since the steps of a difference are shares of the bounds.</summary>
    public static Parameter[] Neighbourhood(Deviance deviance, IReadOnlyList<Parameter> parameters, double[] theta)
    {
        var peak = deviance.Value(theta);
        Parameter Narrow(Parameter parameter, int j)
        {
            bool IsFar(double value) =>
                !(deviance.Value([.. theta.Select((own, i) => i == j ? Math.Clamp(value, parameter.Lower, parameter.Upper) : own)]) - peak < FarRise);
            for (var round = 0; round < MostNarrowings; round++)
            {
                var scale = parameter.Scale(theta[j]);
                if (scale <= Math.Abs(theta[j]) || !IsFar(theta[j] + scale))
                {
                    break;
                }

                var reach = (parameter.IsBounded ? parameter.Upper - parameter.Lower : parameter.Unit) / 10;
                parameter = parameter with { Lower = Math.Max(parameter.Lower, theta[j] - reach), Upper = Math.Min(parameter.Upper, theta[j] + reach) };
            }

            return parameter;
        }

        return [.. parameters.Select(Narrow)];
    }

    private bool IsKinked(int j, Parameter near)
    {
        var (local, squares) = (Information[j][j], Series.Dot(Scores[j], Scores[j]));
        if (!(squares > 0))
        {
            return false;
        }

        // A parameter that is known to many digits has a standard error below any fixed share of its size.
        var step = Math.Min(LongerStep * near.Scale(theta[j]), 0.05 / Math.Sqrt(squares));
        var longer = Secant(Axis(j), step)[j];
        return Math.Abs(local) < Straight * squares || Math.Abs(longer - local) > Agreement * Math.Max(Math.Abs(local), squares);
    }

    /// <summary>
    /// Replaces the kinked parameters' columns, and returns the distance used for each. It moves along directions whose scores are
    /// uncorrelated (Gram and Schmidt), as the inverse of a matrix of correlated parameters would magnify the noise of a secant.
    /// </summary>
    private List<(int Place, double Step)> Average(List<int> smooth, List<int> kinked)
    {
        var (earlier, steps) = (new List<(double[] Direction, double[] Score)>(), new List<(int, double)>());
        foreach (var j in smooth.Concat(kinked))
        {
            var (direction, score) = (Axis(j), Scores[j].ToArray());
            foreach (var other in earlier)
            {
                var loading = Series.Dot(score, other.Score) / Series.Dot(other.Score, other.Score);
                Series.AddScaled(other.Score, -loading, score);
                Series.AddScaled(other.Direction, -loading, direction);
            }

            var squares = Series.Dot(score, score);
            if (!(squares > Redundant * Series.Dot(Scores[j], Scores[j])))
            {
                continue;
            }

            earlier.Add((direction, score));
            if (kinked.Contains(j))
            {
                var step = Span / Math.Sqrt(squares);
                var column = Secant(direction, step);
                foreach (var i in Enumerable.Range(0, theta.Length).Where(i => i != j && direction[i] != 0))
                {
                    Series.AddScaled(Information[i], -direction[i], column);
                }

                Information[j] = column;
                steps.Add((j, step));
            }
        }

        return steps;
    }

    private double[] Axis(int j) => [.. theta.Select((_, i) => i == j ? 1.0 : 0)];

    /// <summary>The change in half the deviance's gradient for a unit of <paramref name="direction"/>, within the bounds.</summary>
    private double[] Secant(double[] direction, double step)
    {
        (double Distance, double[] Gradient) End(int side)
        {
            double Room(int i) => (side * direction[i] > 0 ? parameters[i].Upper - theta[i] : theta[i] - parameters[i].Lower) / Math.Abs(direction[i]);
            var distance = Math.Min(step, Enumerable.Range(0, theta.Length).Where(i => direction[i] != 0).Min(Room) / 2);
            double[] point = [.. theta.Select((value, i) => value + (side * distance * direction[i]))];
            var gradient = Array.ConvertAll(theta, _ => double.NaN);
            if (double.IsFinite(deviance.Value(point)))
            {
                deviance.Gradient(point, gradient);
            }

            return (distance, gradient);
        }

        var (above, below) = (End(1), End(-1));
        return [.. above.Gradient.Zip(below.Gradient, (high, low) => (high - low) / (2 * (above.Distance + below.Distance)))];
    }

    private Table Describe(List<(int Place, double Step)> steps) => new(
        "kinks",
        "The likelihood has a kink at the estimate, so its curvature is an average",
        ["parameter", "averaged on each side over at most"],
        [.. steps.Select(one => (Cell[])[parameters[one.Place].Name, one.Step])]);
}
