using Ham.Abstractions;
using MathNet.Numerics.LinearAlgebra;
using Gaussian = MathNet.Numerics.Distributions.Normal;

namespace Ham.Numerics;

/// <summary>
/// Draws a fit's free parameters: from its own posterior or bootstrap draws, or else from the estimate's normal law cut off at
/// the bounds (Krinsky and Robb 1986). A parameter with no standard error is held at its estimate. Any number of threads may use it.
/// </summary>
public sealed class ParameterSampler
{
    /// <summary>Tries at a draw within the bounds, before a law that lies mostly outside them is sampled by Gibbs' method.</summary>
    private const int MostTries = 50;

    private const int GibbsSweeps = 30;

    private readonly IReadOnlyList<Parameter> parameters;
    private readonly double[] centre;
    private readonly ParameterDraws? own;
    private readonly int[] moving;

    /// <summary>The move of each of the <see cref="moving"/> parameters, for each independent normal number.</summary>
    private readonly double[][] loadings;

    /// <summary>The sampler of an estimate of these free parameters.</summary>
    public ParameterSampler(IReadOnlyList<Parameter> parameters, Estimate estimate)
    {
        (this.parameters, centre) = (parameters, [.. estimate.Values]);
        own = estimate.Draws is { Count: > 0 } draws ? draws : null;
        moving = own is null ? WithVariance(estimate) : [.. Enumerable.Range(0, centre.Length)];
        loadings = own is null && moving.Length > 0 ? Factor(estimate, moving) : [];
        Held = [.. parameters.Where((_, j) => !moving.Contains(j)).Select(parameter => parameter.Name)];
    }

    /// <summary>Whether any parameter differs between draws.</summary>
    public bool Varies => moving.Length > 0;

    /// <summary>The free parameters that have no standard error, and stay at their estimates.</summary>
    public IReadOnlyList<string> Held { get; }

    /// <summary>Where the draws come from, to follow "drawn from".</summary>
    public string Source => own?.Kind switch
    {
        DrawKind.Posterior => "the posterior",
        DrawKind.Bootstrap => "the bootstrap's estimates",
        _ => "the estimate's normal law within the bounds",
    };

    /// <summary>The sampler of a fit.</summary>
    public static ParameterSampler Of(Fit fit) => new(fit.Problem.Model.Parameters, fit.Estimate);

    /// <summary>Draws of the free parameters. A fit's own are taken at even steps through all its chains, and repeat if they are too few.</summary>
    public double[][] Draw(int count, SeededRandom random)
    {
        var drawn = new double[count][];
        var (offset, normals) = (random.NextUniform(), new double[count * loadings.Length]);
        new BulkRandom(random).Normal(normals);
        for (var i = 0; i < count; i++)
        {
            drawn[i] = own?.At((int)((i + offset) * own.Count / count)) ?? WithinBounds(normals.AsSpan(i * loadings.Length, loadings.Length), random);
        }

        return drawn;
    }

    private static int[] WithVariance(Estimate estimate)
    {
        var kept = new List<int>();
        for (var j = 0; j < estimate.Values.Count; j++)
        {
            if (estimate.StandardError(j) is > 0 and < double.PositiveInfinity && kept.TrueForAll(i => double.IsFinite(estimate.Covariance[i][j])))
            {
                kept.Add(j);
            }
        }

        return [.. kept];
    }

    /// <summary>It factors the correlations, so that a parameter of a small unit keeps its digits beside one of a large.</summary>
    private static double[][] Factor(Estimate estimate, int[] moving)
    {
        var sd = Array.ConvertAll(moving, estimate.StandardError);
        var correlations = Matrix<double>.Build.Dense(sd.Length, sd.Length, (i, j) => estimate.Covariance[moving[i]][moving[j]] / sd[i] / sd[j]);
        var eigen = (0.5 * (correlations + correlations.Transpose())).Evd(Symmetricity.Symmetric);
        double[] Column(int k) => [.. sd.Select((size, i) => size * eigen.EigenVectors[i, k] * Math.Sqrt(Math.Max(0, eigen.D[k, k])))];
        return [.. Enumerable.Range(0, sd.Length).Select(Column)];
    }

    private double[] WithinBounds(Span<double> normals, SeededRandom random)
    {
        var point = new double[centre.Length];
        for (var tries = 0; tries < MostTries; tries++)
        {
            centre.CopyTo(point, 0);
            for (var k = 0; k < loadings.Length; k++)
            {
                Move(point, k, tries == 0 ? normals[k] : random.NextNormal());
            }

            if (IsWithinBounds(point))
            {
                return point;
            }
        }

        return ByGibbs(random);
    }

    private bool IsWithinBounds(double[] point)
    {
        foreach (var j in moving)
        {
            if (point[j] < parameters[j].Lower || point[j] > parameters[j].Upper)
            {
                return false;
            }
        }

        return true;
    }

    private void Move(double[] point, int direction, double distance)
    {
        var loading = loadings[direction];
        for (var i = 0; i < moving.Length; i++)
        {
            point[moving[i]] += distance * loading[i];
        }
    }

    /// <summary>From the estimate, each independent number in turn is drawn within the range that the others leave it.</summary>
    private double[] ByGibbs(SeededRandom random)
    {
        double[] point = [.. centre], normals = new double[loadings.Length];
        for (var turn = 0; turn < GibbsSweeps * normals.Length; turn++)
        {
            var k = turn % normals.Length;
            var (least, most) = Room(point, k);
            var (below, above) = (Gaussian.CDF(0, 1, normals[k] + least), Gaussian.CDF(0, 1, normals[k] + most));
            var drawn = Gaussian.InvCDF(0, 1, below + ((above - below) * random.NextUniform()));
            var distance = double.IsFinite(drawn) ? Math.Clamp(drawn - normals[k], least, most) : 0;
            Move(point, k, distance);
            normals[k] += distance;
        }

        return [.. point.Select((value, j) => Math.Clamp(value, parameters[j].Lower, parameters[j].Upper))];
    }

    /// <summary>How far the point can go back and forth in one direction.</summary>
    private (double Least, double Most) Room(double[] point, int direction)
    {
        var (least, most) = (double.NegativeInfinity, double.PositiveInfinity);
        for (var i = 0; i < moving.Length; i++)
        {
            var (slope, parameter, value) = (loadings[direction][i], parameters[moving[i]], point[moving[i]]);
            if (slope != 0)
            {
                var (toLower, toUpper) = ((parameter.Lower - value) / slope, (parameter.Upper - value) / slope);
                (least, most) = (Math.Max(least, Math.Min(toLower, toUpper)), Math.Min(most, Math.Max(toLower, toUpper)));
            }
        }

        return (Math.Min(least, 0), Math.Max(most, 0));
    }
}
