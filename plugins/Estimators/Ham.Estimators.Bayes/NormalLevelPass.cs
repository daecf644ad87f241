using System.Runtime.Intrinsics;

namespace Ham.Estimators.Bayes;

/// <summary>The steps of <see cref="LevelPass"/> in closed form, for the usual level: one normal law for all members, and no bounds.</summary>
internal sealed class NormalLevelPass(Member[] members)
{
    /// <summary>One log serves a product of many roots, until that falls below this.</summary>
    private const double SmallProduct = 1e-100;

    private static readonly double LogRootOfTwoPi = Math.Log(2 * Math.PI) / 2;

    private readonly double[] roots = Blocks.New(members.Length);

    public static bool Serves(PriorLevel level) => level.Law is { IsNormal: true, Location: PriorLocation.InLevels }
        && level.Members[0].Bounds == new SoftBounds(double.NegativeInfinity, double.PositiveInfinity)
        && level.Members.Skip(1).All(member => member.IsLikeLast);

    /// <summary>Writes the members' values, and gives the log of their Jacobian over the scale.</summary>
    public double Forward(double centre, double scale, ReadOnlySpan<double> point, double[] values)
    {
        var (variance, logRoots, product) = (scale * scale, 0.0, 1.0);
        FindRoots(variance);
        for (var i = 0; i < members.Length; i++)
        {
            var (place, root) = (members[i].Place, roots[i]);
            values[place] = (root * root * (centre + (variance * members[i].Data.Pull))) + (scale * root * point[place]);
            product *= root;
            if (product < SmallProduct)
            {
                (logRoots, product) = (logRoots + Math.Log(product), 1);
            }
        }

        return scale > 0 ? logRoots + Math.Log(product) : double.NegativeInfinity;
    }

    /// <summary>The rest of the members' log density. It writes the derivatives by their coordinates.</summary>
    public (double LogDensity, double ByCentre, double ByScale) Backward(
        double centre, double scale, ReadOnlySpan<double> point, double[] byValue, Span<double> gradient)
    {
        var (squares, byCentre, byScale) = (0.0, 0.0, 0.0);
        for (var i = 0; i < members.Length; i++)
        {
            var (place, (precision, pull)) = (members[i].Place, members[i].Data);
            var (root, coordinate) = (roots[i], point[place]);
            var share = root * root;

            // The member's distance from the centre, in scales, found without a difference that a small scale would spoil.
            var lean = share * (pull - (precision * centre));
            var distance = (scale * lean) + (root * coordinate);
            var byDistance = (scale * byValue[place]) - distance;
            var shrinkage = precision * scale * share;
            squares += distance * distance;
            gradient[place] = byDistance * root;
            byCentre += byValue[place] - (byDistance * shrinkage);
            byScale += (byValue[place] * distance) - shrinkage + (byDistance * (lean - (shrinkage * (distance + (scale * lean)))));
        }

        return (-(squares / 2) - (members.Length * LogRootOfTwoPi), byCentre, byScale);
    }

    /// <summary>The root of the prior's share of each member's precision.</summary>
    private void FindRoots(double variance)
    {
        for (var i = 0; i < members.Length; i++)
        {
            roots[i] = members[i].Data.Precision;
        }

        foreach (ref var root in Blocks.Of(roots))
        {
            root = Vector256<double>.One / Vector256.Sqrt(Vector256<double>.One + (root * variance));
        }
    }
}
