namespace Ham.Estimators.Bayes;

/// <summary>Finds the part of a parameter's bounds in which its prior has weight.</summary>
internal static class PriorSupport
{
    private const int FewestPoints = 256, MostPoints = 65_536, Halvings = 120;

    /// <summary>A narrow support is looked for among numbers down to this many powers of ten below the bounds' size.</summary>
    private const double Decades = 14;

    /// <summary>An end this near to zero, as a share of the range, is zero.</summary>
    private const double Zero = 1e-30;

    /// <summary>A prior that has weight this many units toward an infinite bound has it all the way.</summary>
    private const double FarUnits = 1e9;

    /// <exception cref="HamException">No value with weight was found.</exception>
    public static Parameter Of(Parameter parameter, Func<double, bool> hasWeight)
    {
        var far = parameter.Within(parameter.Typical, FarUnits * parameter.Unit);
        var found = Find(far, hasWeight) ?? throw NoWeight(parameter);
        bool IsEndless(double bound, double standIn) => double.IsInfinity(bound) && hasWeight(standIn);
        return found with
        {
            Lower = IsEndless(parameter.Lower, far.Lower) ? parameter.Lower : found.Lower,
            Upper = IsEndless(parameter.Upper, far.Upper) ? parameter.Upper : found.Upper,
        };
    }

    private static Parameter? Find(Parameter parameter, Func<double, bool> hasWeight)
    {
        for (var count = FewestPoints; count <= MostPoints; count *= 4)
        {
            if (Candidates(parameter, count).Where(hasWeight).ToList() is [_, ..] inside)
            {
                var range = parameter.Upper - parameter.Lower;
                return parameter with
                {
                    Lower = Edge(inside.Min(), parameter.Lower, range, hasWeight),
                    Upper = Edge(inside.Max(), parameter.Upper, range, hasWeight),
                };
            }
        }

        return null;
    }

    public static HamException NoWeight(Parameter parameter) => new(
        $"no weight of the prior of {parameter.Name} was found between its bounds, {parameter.Lower} and {parameter.Upper}; "
        + "change the prior, or draw the bounds in around it");

    /// <summary>Values at even steps, and at even ratios from zero and from each bound.</summary>
    private static IEnumerable<double> Candidates(Parameter parameter, int count)
    {
        var (lower, upper) = (parameter.Lower, parameter.Upper);
        var size = Math.Max(Math.Abs(lower), Math.Abs(upper));
        double[] At(double share)
        {
            var small = size * Math.Pow(10, -Decades * share);
            return [lower + (share * (upper - lower)), small, -small, lower + small, upper - small];
        }

        return Enumerable.Range(0, count).SelectMany(i => At((i + 0.5) / count)).Where(value => value > lower && value < upper);
    }

    /// <summary>By bisection, where the weight ends on the way to a bound.</summary>
    private static double Edge(double inside, double bound, double range, Func<double, bool> hasWeight)
    {
        var outside = bound;
        for (var i = 0; i < Halvings; i++)
        {
            var middle = (inside + outside) / 2;
            (inside, outside) = hasWeight(middle) ? (middle, outside) : (inside, middle);
        }

        return outside != bound && Math.Abs(outside) < Zero * range ? 0 : outside;
    }
}
