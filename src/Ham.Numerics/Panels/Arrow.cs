using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>
/// The free parameters of a panel in which no group's rows depend on another's own. A Hessian is then an arrow: a block for each group,
/// and a border of common parameters. One move of a whole family measures every group's part, so there are few directions to move in.
/// </summary>
/// <remarks>Such a matrix is kept as a column for each direction. A family's column means nothing in the common parameters' places.</remarks>
public sealed class Arrow
{
    /// <summary>Up to this many parameters by group, dense matrices cost little, and each parameter is examined by itself.</summary>
    private const int MostDense = 32;

    private readonly int[] directionOf;

    internal Arrow(IReadOnlyList<Parameter> parameters, Sample panel)
    {
        var byGroup = parameters.Index().ToLookup(parameter => parameter.Item.Group, parameter => parameter.Index);
        (Parameters, Common, Own) = (parameters, [.. byGroup[null]], [.. panel.Groups.Select(group => byGroup[group.Name].ToArray())]);
        var families = Own.SelectMany(places => places).GroupBy(place => parameters[place].Family, (_, places) => places.ToArray());
        Directions = [.. Common.Select(place => new[] { place }), .. families];
        directionOf = new int[parameters.Count];
        foreach (var (direction, places) in Directions.Index())
        {
            Array.ForEach(places, place => directionOf[place] = direction);
        }
    }

    internal IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>The places of the common parameters.</summary>
    internal int[] Common { get; }

    /// <summary>The places of each group's own.</summary>
    internal int[][] Own { get; }

    /// <summary>The places that move together: each common parameter alone, and then each family.</summary>
    internal int[][] Directions { get; }

    /// <summary>The arrow of a problem that has many parameters by group; null for any other, or where a mean links the groups.</summary>
    public static Arrow? Of(EstimationProblem problem) =>
        HasMany(problem.Model.Parameters) && !problem.Model.Parts.LinksGroups() ? new(problem.Model.Parameters, problem.Sample) : null;

    /// <summary>
    /// For each parameter, the place of the one to examine in its stead: itself or, among many, the first of its family.
    /// A kink, a jump or a spike comes from the equations, which all groups share.
    /// </summary>
    public static int[] Deputies(IReadOnlyList<Parameter> parameters)
    {
        var (firsts, hasMany) = (new Dictionary<string, int>(), HasMany(parameters));
        int First(string family, int place) => firsts.TryAdd(family, place) ? place : firsts[family];
        return [.. parameters.Select((parameter, place) => hasMany && parameter.Group is not null ? First(parameter.Family, place) : place)];
    }

    /// <summary>Minimises a sum over the rows from many starts, by Newton's steps where the problem has an arrow.</summary>
    public static SearchSummary Minimize(EstimationProblem problem, Func<IRowSum> createObjective, WorkContext context)
    {
        if (Of(problem) is not { } arrow)
        {
            return MultiStart.Minimize(problem, createObjective, context);
        }

        var search = MultiStart.Run(problem, () => new ArrowMinimizer(arrow, createObjective(), context.Cancellation).From, context);
        return search.Minima.Count > 1 ? Regrouping.Improve(arrow, createObjective(), search, context.Cancellation) : search;
    }

    /// <summary>Least squares' covariance: Gauss and Newton's matrix around the scores, which are clustered if there is no window.</summary>
    /// <param name="errors">A series for each equation.</param>
    /// <param name="theta">The estimate.</param>
    /// <param name="thresholds">They are taken as known.</param>
    /// <param name="chooseWindow">Is given the scores, one series for each common parameter and each family.</param>
    public Estimate OfLeastSquares(IMomentFunction errors, double[] theta, Thresholds thresholds, Func<SeriesMatrix, LagWindow?> chooseWindow)
    {
        var rows = new ArrowRows(this, errors);
        var slopes = rows.Slopes(theta, rows.Steps(theta));
        var scores = rows.Weighted(slopes, theta);
        var window = chooseWindow(scores);
        var inverse = new ArrowInverse(this, rows.Products(slopes), place => !thresholds.Contains(place));
        var covariance = inverse.Sandwich(scores, errors.GroupLengths, window);
        return new Estimate { Values = theta, Covariance = covariance.AsRows(), Window = window, Warnings = inverse.Warnings };
    }

    /// <summary>Maximum likelihood's covariance in the parameters at the places <paramref name="free"/>.</summary>
    /// <param name="density">Each row's log density.</param>
    /// <param name="theta">The estimate.</param>
    /// <param name="free">The others are taken as known.</param>
    /// <param name="errors">Which kind.</param>
    public Estimate OfLikelihood(IDifferentiableMoments density, double[] theta, IReadOnlySet<int> free, LikelihoodErrors errors)
    {
        var curvature = new ArrowCurvature(this, density, theta);
        var inverse = new ArrowInverse(this, curvature.Information, free.Contains);
        var covariance = errors == LikelihoodErrors.Hessian
            ? inverse.Plain()
            : inverse.Sandwich(curvature.Scores, density.GroupLengths, errors == LikelihoodErrors.Cluster ? null : LagWindows.None);
        return new Estimate { Values = theta, Covariance = covariance.AsRows(), Warnings = inverse.Warnings, Tables = curvature.Tables };
    }

    internal int DirectionOf(int place) => directionOf[place];

    /// <summary>A column of zeros for each direction.</summary>
    internal double[][] NewMatrix() => Array.ConvertAll(Directions, _ => new double[Parameters.Count]);

    /// <summary>The entry of two parameters, of which at least one is common or both are of one group.</summary>
    internal double Entry(double[][] matrix, int i, int j) => (directionOf[i] < Common.Length, directionOf[j] < Common.Length) switch
    {
        (true, false) => matrix[directionOf[i]][j],
        (false, true) => matrix[directionOf[j]][i],
        _ => (matrix[directionOf[i]][j] + matrix[directionOf[j]][i]) / 2,
    };

    private static bool HasMany(IReadOnlyList<Parameter> parameters) => parameters.Count(parameter => parameter.Group is not null) > MostDense;
}

/// <summary>The kinds of standard error of a maximum of the likelihood.</summary>
public enum LikelihoodErrors
{
    /// <summary>The rows' scores between inverse Hessians.</summary>
    Sandwich,

    /// <summary>The inverse Hessian alone.</summary>
    Hessian,

    /// <summary>The groups' scores between inverse Hessians.</summary>
    Cluster,
}
