namespace Ham.Estimators.Bayes;

/// <summary>The prior of the whole vector, in the open space: forward to the values, and back to the gradient. It belongs to one thread.</summary>
internal sealed class PriorPass
{
    private readonly (int Place, Marginal Marginal)[] direct;
    private readonly MarginalPoint[] points;
    private readonly double[] values, byValue;
    private readonly int count;

    public PriorPass(Prior prior)
    {
        count = prior.Marginals.Count;
        Levels = [.. prior.Levels.Select(level => new LevelPass(level))];
        direct = [.. prior.Marginals.Index().Where(marginal => !prior.IsStandardised(marginal.Index))];
        points = new MarginalPoint[direct.Length];
        values = [.. new double[count], .. prior.FixedValues];
        byValue = new double[values.Length];
    }

    public LevelPass[] Levels { get; }

    /// <summary>The free parameters, after <see cref="Forward"/>.</summary>
    public ReadOnlySpan<double> Values => values.AsSpan(0, count);

    /// <summary>Takes the log likelihood's derivatives, between the two passes.</summary>
    public Span<double> ByValue => byValue.AsSpan(0, count);

    /// <summary>The log density is the sum of what this and <see cref="Backward"/> give.</summary>
    public double Forward(ReadOnlySpan<double> point)
    {
        var logDensity = 0.0;
        for (var i = 0; i < direct.Length; i++)
        {
            var at = points[i] = direct[i].Marginal.At(point[direct[i].Place]);
            values[direct[i].Place] = at.Value;
            logDensity += at.LogDensity;
        }

        foreach (var level in Levels)
        {
            logDensity += level.Forward(point, values);
        }

        Array.Clear(byValue);
        return logDensity;
    }

    public double Backward(ReadOnlySpan<double> point, Span<double> gradient)
    {
        var logDensity = 0.0;
        for (var i = Levels.Length - 1; i >= 0; i--)
        {
            logDensity += Levels[i].Backward(point, values, byValue, gradient);
        }

        for (var i = 0; i < direct.Length; i++)
        {
            gradient[direct[i].Place] = points[i].LogDensitySlope + (points[i].Slope * byValue[direct[i].Place]);
        }

        return logDensity;
    }

    /// <summary>Writes the standardised members' coordinates for these values of the free parameters.</summary>
    public void Standardise(ReadOnlySpan<double> free, Span<double> point)
    {
        free.CopyTo(values);
        foreach (var level in Levels)
        {
            level.Invert(values, point);
        }
    }

    /// <inheritdoc cref="LevelPass.Located"/>
    public (double At, double Slope) Located(int level, Member member) => Levels[level].Located(member, values, byValue);
}
