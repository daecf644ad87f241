namespace Ham.Estimators.Bayes;

/// <summary>
/// One level of a hierarchical prior, from coordinates to values and back to the gradient. It belongs to one thread.
/// A member with a centre and a scale is sampled as its distance, in standard deviations, from its mean given those and its own data,
/// as if both were normal. That is the non-centred form where the data say little, the centred form where they say much,
/// and no funnel in between (compare Kleppe 2019).
/// </summary>
internal sealed class LevelPass(PriorLevel level)
{
    /// <summary>The step, as a share of a given value, in the differences of the law's weight within the bounds.</summary>
    private const double Nudge = 1e-6;

    private readonly IPrior law = level.Law;
    private readonly bool isStandardised = level.IsStandardised, isInLogs = level.Law.Location == PriorLocation.InLogs;
    private readonly double[] arguments = Row(level), slopes = Row(level), centre = Row(level), scale = Row(level), byWeight = Row(level);
    private readonly Step[] steps = new Step[level.Members.Length];
    private readonly NormalLevelPass? normal = NormalLevelPass.Serves(level) ? new(level.Members) : null;
    private double logWeight;

    public PriorLevel Level => level;

    /// <summary>Writes the members' values, and gives the log of their Jacobian.</summary>
    public double Forward(ReadOnlySpan<double> point, double[] values)
    {
        if (normal is not null)
        {
            Gather(level.Members[0], values);
            return normal.Forward(centre[0], scale[0], point, values);
        }

        var logJacobian = 0.0;
        for (var i = 0; isStandardised && i < steps.Length; i++)
        {
            var member = level.Members[i];
            var (share, root, mean, sd) = Conditional(member, values);
            var number = mean + (sd * point[member.Place]);
            var bent = member.Bounds.IsFar(number, sd) ? new Bent(number, 1, 0, default) : member.Bounds.Bend(number, sd);
            steps[i] = new Step(share, root, bent);
            values[member.Place] = isInLogs ? Math.Exp(bent.Value) : bent.Value;
            logJacobian += Math.Log(sd * bent.Slope) + (isInLogs ? bent.Value : 0);
        }

        return logJacobian;
    }

    /// <summary>The members' log density. It passes their derivatives to their coordinates and to the values that they depend on.</summary>
    /// <param name="byValue">The derivatives so far. A standardised member's is left as the rest of the posterior gave it.</param>
    public double Backward(ReadOnlySpan<double> point, double[] values, double[] byValue, Span<double> gradient)
    {
        if (normal is not null)
        {
            return BackwardInClosedForm(normal, point, byValue, gradient);
        }

        var logDensity = 0.0;
        for (var i = 0; i < steps.Length; i++)
        {
            var member = level.Members[i];
            if (!member.IsLikeLast)
            {
                Gather(member, values);
                Weigh(member);
            }

            arguments[0] = values[member.Place];
            logDensity += law.LogDensity(arguments, slopes) - logWeight;
            var (byCentre, byScale) = (0.0, 0.0);
            if (isStandardised)
            {
                (gradient[member.Place], byCentre, byScale) = Chain(member, in steps[i], point[member.Place], byValue[member.Place] + slopes[0]);
            }
            else
            {
                byValue[member.Place] += slopes[0];
            }

            for (var k = 1; k < slopes.Length; k++)
            {
                byValue[member.Given[k - 1]] += slopes[k] - byWeight[k] + (byCentre * centre[k]) + (byScale * scale[k]);
            }
        }

        return logDensity;
    }

    /// <summary>Writes the coordinates at which <see cref="Forward"/> gives these values.</summary>
    public void Invert(double[] values, Span<double> point)
    {
        foreach (var member in isStandardised ? level.Members : [])
        {
            var (_, _, mean, sd) = Conditional(member, values);
            var located = isInLogs ? Math.Log(values[member.Place]) : values[member.Place];
            var coordinate = (member.Bounds.Straighten(located, sd) - mean) / sd;
            point[member.Place] = double.IsFinite(coordinate) ? coordinate : 0;
        }
    }

    /// <summary>A member's value and the rest of the posterior's slope in it, both in what its law is located in.</summary>
    public (double At, double Slope) Located(Member member, double[] values, double[] byValue) => isInLogs
        ? (Math.Log(values[member.Place]), byValue[member.Place] * values[member.Place])
        : (values[member.Place], byValue[member.Place]);

    private static double[] Row(PriorLevel level) => new double[1 + level.Law.Given.Count];

    private double BackwardInClosedForm(NormalLevelPass pass, ReadOnlySpan<double> point, double[] byValue, Span<double> gradient)
    {
        var (logDensity, byCentre, byScale) = pass.Backward(centre[0], scale[0], point, byValue, gradient);
        var given = level.Members[0].Given;
        for (var k = 0; k < given.Length; k++)
        {
            byValue[given[k]] += (byCentre * centre[1 + k]) + (byScale * scale[1 + k]);
        }

        return logDensity;
    }

    /// <summary>The prior's share of a member's precision, its root, and the member's mean and sd under the prior and the data together.</summary>
    private (double Share, double Root, double Mean, double Sd) Conditional(Member member, double[] values)
    {
        if (!member.IsLikeLast)
        {
            Gather(member, values);
        }

        var variance = scale[0] * scale[0];
        var share = 1 / (1 + (member.Data.Precision * variance));
        var root = Math.Sqrt(share);
        return (share, root, share * (centre[0] + (variance * member.Data.Pull)), scale[0] * root);
    }

    private (double ByCoordinate, double ByCentre, double ByScale) Chain(Member member, in Step step, double coordinate, double byValue)
    {
        var (share, root, bent) = step;
        var byLocated = isInLogs ? (byValue * arguments[0]) + 1 : byValue;
        var byNumber = (byLocated * bent.Slope) + bent.LogSlopeBy.Number;
        var bySd = (byNumber * coordinate) + (byLocated * bent.ByWidth) + bent.LogSlopeBy.Width;
        var meanByScale = 2 * scale[0] * share * share * (member.Data.Pull - (member.Data.Precision * centre[0]));
        return (byNumber * scale[0] * root, byNumber * share, (byNumber * meanByScale) + (share * ((bySd * root) + (1 / scale[0]))));
    }

    private void Gather(Member member, double[] values)
    {
        for (var k = 0; k < member.Given.Length; k++)
        {
            arguments[1 + k] = values[member.Given[k]];
        }

        if (isStandardised)
        {
            law.Locate(arguments.AsSpan(1), centre, scale);
        }
    }

    private void Weigh(Member member)
    {
        var given = arguments.AsSpan(1);
        logWeight = member.LogWeight?.Invoke(given) ?? 0;
        for (var k = 0; k < given.Length; k++)
        {
            var (value, step) = (given[k], Nudge * given[k]);
            given[k] = value + step;
            byWeight[1 + k] = logWeight == 0 || step == 0 ? 0 : (member.LogWeight!(given) - logWeight) / step;
            given[k] = value;
        }
    }

    private readonly record struct Step(double Share, double Root, Bent Bent);
}
