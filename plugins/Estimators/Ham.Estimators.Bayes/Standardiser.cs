namespace Ham.Estimators.Bayes;

/// <summary>Measures what the data say of each standardised member, which sets its coordinate. Any answer leaves the posterior exact.</summary>
internal static class Standardiser
{
    /// <summary>The step of a member, in its standard deviations, across which the curvature is measured.</summary>
    private const double Step = 0.5;

    private const int MostPoints = 8;

    /// <summary>Measures at some of the points, and moves them all to the new coordinates. No other thread may use the prior meanwhile.</summary>
    public static void Refit(Prior prior, Target target, IReadOnlyList<double[]> points)
    {
        if (!prior.Levels.Any(level => level.IsStandardised))
        {
            return;
        }

        var values = points.Select(point => ValuesAt(target, point)).ToList();
        var count = Math.Min(MostPoints, points.Count);
        var chosen = Enumerable.Range(1, count).Select(i => points[(i * points.Count / count) - 1]).ToList();
        var measures = chosen.SelectMany(point => Measure(prior, target, point)).ToLookup(measure => measure.Place);
        foreach (var member in prior.Levels.SelectMany(level => level.Members).Where(member => measures.Contains(member.Place)))
        {
            var own = measures[member.Place];
            var precision = own.Average(measure => measure.Curvature);
            member.Data = precision > 0 ? (precision, own.Average(measure => measure.Slope + (precision * measure.At))) : default;
        }

        foreach (var (point, free) in points.Zip(values))
        {
            target.Pass.Standardise(free, point);
        }
    }

    private static double[] ValuesAt(Target target, double[] point)
    {
        target.Pass.Forward(point);
        return [.. target.Pass.Values];
    }

    private static IEnumerable<(int Place, double At, double Slope, double Curvature)> Measure(Prior prior, Target target, double[] point)
    {
        var gradient = new double[point.Length];
        foreach (var (index, level) in prior.Levels.Index().Where(level => level.Item.IsStandardised))
        {
            (double At, double Slope)[]? Probe(Member[] moved, double step)
            {
                double[] nearby = [.. point];
                Array.ForEach(moved, member => nearby[member.Place] += step);
                var isDefined = double.IsFinite(target.Evaluate(nearby, gradient));
                return isDefined ? Array.ConvertAll(moved, member => target.Pass.Located(index, member)) : null;
            }

            // No group's rows read another's parameter, so one step serves them all.
            var areApart = prior.Parameters[level.Members[0].Place].Group is not null;
            foreach (var moved in level.Members.Chunk(areApart ? level.Members.Length : 1))
            {
                var (behind, ahead) = (Probe(moved, -Step), Probe(moved, Step));
                foreach (var (member, low, high) in moved.Zip(behind ?? [], ahead ?? []))
                {
                    if ((low.Slope - high.Slope) / (high.At - low.At) is var curvature && double.IsFinite(curvature))
                    {
                        yield return (member.Place, (low.At + high.At) / 2, (low.Slope + high.Slope) / 2, curvature);
                    }
                }
            }
        }
    }
}
