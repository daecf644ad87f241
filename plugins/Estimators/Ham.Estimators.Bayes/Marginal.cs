namespace Ham.Estimators.Bayes;

/// <summary>A coordinate's value and its log prior density, each with its derivative by the coordinate.</summary>
internal readonly record struct MarginalPoint(double Value, double Slope, double LogDensity, double LogDensitySlope);

/// <summary>
/// One parameter's prior, rescaled to have all its weight within the bounds, and the coordinate in which it is sampled. That is the logit
/// of its place within the prior's support, with each side compressed where a pole at that end would spread the weight far along it.
/// </summary>
internal sealed class Marginal
{
    private const int GridPoints = 1200, MostZooms = 8;

    /// <summary>A density this far below its peak, in logs, adds nothing to its integral.</summary>
    private const double Negligible = 35;

    /// <summary>No coordinate beyond this has any weight.</summary>
    public const double Farthest = 36;

    /// <summary>A start that is on an end of the support, or outside it, is taken to this logit.</summary>
    private const double Inset = 4;

    private readonly IPrior? prior;
    private readonly InfiniteRange? infinite;
    private readonly End lower, upper;
    private readonly double logMass, logRatio;

    /// <param name="prior">One with nothing given; null for a uniform prior.</param>
    /// <exception cref="HamException">The prior has no weight within the bounds.</exception>
    public Marginal(Parameter parameter, IPrior? prior)
        : this(parameter, prior, isConditional: false)
    {
    }

    private Marginal(Parameter parameter, IPrior? prior, bool isConditional)
    {
        (this.prior, IsConditional) = (prior, isConditional);
        Support = prior is null ? parameter : PriorSupport.Of(parameter, value => double.IsFinite(Unscaled(value).LogDensity));
        logRatio = Support is { IsBounded: true, Lower: > 0 } ? Math.Log(Support.Upper / Support.Lower) : 0;
        infinite = Support.IsBounded ? null : new InfiniteRange(Support);
        (lower, upper) = (EndAt(Support.Lower, side: -1), EndAt(Support.Upper, side: 1));
        static bool NeverFalls(double bound, End end) => double.IsInfinity(bound) && double.IsFinite(end.Height) && double.IsInfinity(end.Fall);
        IsImproper = !isConditional && (NeverFalls(Support.Lower, lower) || NeverFalls(Support.Upper, upper));
        (logMass, Mode) = IsImproper || isConditional ? (0, 0) : IsUniform ? (Math.Log(parameter.Upper - parameter.Lower), 0) : Integrate();
    }

    public bool IsUniform => prior is null && !IsConditional;

    /// <summary>Whether its prior depends on other parameters, and so is left to a <see cref="PriorLevel"/>.</summary>
    public bool IsConditional { get; }

    /// <summary>Whether it has infinite weight toward an infinite bound, as a flat prior has. Its density is then left unscaled.</summary>
    public bool IsImproper { get; }

    /// <summary>The parameter, with its bounds drawn in to where the prior has weight.</summary>
    public Parameter Support { get; }

    /// <summary>The coordinate at which the prior is highest.</summary>
    public double Mode { get; }

    public bool HasPole => lower.Stretch > 1 || upper.Stretch > 1;

    /// <summary>For each pole, the coordinate near which its weight lies.</summary>
    public IEnumerable<double> Poles => new[] { lower, upper }.Where(end => end.Stretch > 1).Select(end => (double)Math.Sign(end.Logit));

    public static Marginal OfConditional(Parameter support) => new(support, null, isConditional: true);

    public double LogDensity(double value) => Unscaled(value).LogDensity - logMass;

    public MarginalPoint At(double coordinate)
    {
        var at = OfLogit(Logit(coordinate));
        if (!HasPole)
        {
            return at with { LogDensity = at.LogDensity - logMass };
        }

        var share = Sigmoids.Logistic(coordinate);
        var slope = (upper.Stretch * share) + (lower.Stretch * Sigmoids.Logistic(-coordinate));
        var bend = (upper.Stretch - lower.Stretch) * share * (1 - share) / slope;
        return new(at.Value, at.Slope * slope, at.LogDensity + Math.Log(slope) - logMass, (at.LogDensitySlope * slope) + bend);
    }

    /// <summary>The log density of a coordinate.</summary>
    public double InOpenSpace(double coordinate) => At(coordinate).LogDensity;

    public bool IsNegligibleAt(double coordinate) => InOpenSpace(coordinate) < InOpenSpace(Mode) - Negligible;

    public double ToValue(double coordinate) => At(coordinate).Value;

    public double ToCoordinate(double value)
    {
        const int Halvings = 60;
        var share = Support.ShareOf(value);
        var logit = infinite?.LogitOf(value) ?? Math.Log(share / (1 - share));
        logit = double.IsFinite(logit) ? logit : Math.CopySign(Inset, logit);
        if (!HasPole)
        {
            return Math.Clamp(logit, -Farthest, Farthest);
        }

        var (low, high) = (-Farthest, Farthest);
        for (var i = 0; i < Halvings; i++)
        {
            var middle = (low + high) / 2;
            (low, high) = Logit(middle) < logit ? (middle, high) : (low, middle);
        }

        return low;
    }

    /// <summary>Whether a value is so near to where an infinite range is cut off that no likelihood can have led there.</summary>
    public bool IsRunaway(double value)
    {
        const double Near = 5;
        return infinite?.LogitOf(value) is { } logit
            && Math.Abs(logit) > InfiniteRange.Farthest - Near
            && double.IsInfinity(logit > 0 ? Support.Upper : Support.Lower);
    }

    private double Logit(double coordinate) =>
        HasPole ? (upper.Stretch * Sigmoids.SoftPlus(coordinate)) - (lower.Stretch * Sigmoids.SoftPlus(-coordinate)) : coordinate;

    private (double LogDensity, double Slope) Unscaled(double value)
    {
        var slope = 0.0;
        var log = prior?.LogDensity(new ReadOnlySpan<double>(in value), new Span<double>(ref slope)) ?? 0;
        return double.IsFinite(log) ? (log, double.IsFinite(slope) ? slope : 0) : (double.NegativeInfinity, 0);
    }

    /// <summary>The value at a logit, its derivative, and the derivative of the log of that.</summary>
    private (double Value, double Slope, double Bend) WithinBounds(double logit)
    {
        var odds = Math.Exp(-Math.Abs(logit));
        var (most, least) = (1 / (1 + odds), odds / (1 + odds));
        var (share, rest) = logit > 0 ? (most, least) : (least, most);
        if (logRatio > 0)
        {
            var scaled = Math.Min(Support.Upper, Support.Lower * Math.Exp(logRatio * share));
            return (scaled, scaled * logRatio * share * rest, rest - share + (logRatio * share * rest));
        }

        // The nearer end is measured from, since a share next to 1 has few digits.
        var range = Support.Upper - Support.Lower;
        return (logit > 0 ? Support.Upper - (rest * range) : Support.Lower + (share * range), range * share * rest, rest - share);
    }

    private MarginalPoint Measured(double logit)
    {
        var (value, slope, bend) = infinite?.At(logit) ?? WithinBounds(logit);
        var own = Unscaled(value);
        return new(value, slope, own.LogDensity + Math.Log(slope), (own.Slope * slope) + bend);
    }

    private MarginalPoint OfLogit(double logit) =>
        logit < lower.Logit ? lower.Beyond(logit) : logit > upper.Logit ? upper.Beyond(logit) : Measured(logit);

    private End EndAt(double bound, int side)
    {
        // Closer to a bound than this share of its size, rounding spoils the distance.
        const double Resolution = 1e-10, Nearest = 12, Deepest = 100, Run = 4;

        // A slower fall is no fall, to within rounding: the prior is improper, and is cut off here.
        const double SlowestFall = 1e-6;

        var logit = double.IsInfinity(bound)
            ? side * InfiniteRange.Farthest
            : side * Math.Clamp(Math.Log(Support.SlopeAt(bound) / (Resolution * Math.Abs(bound))), Nearest, Deepest);
        var height = Measured(logit).LogDensity;
        var fall = (Measured(logit - (side * Run)).LogDensity - height) / Run;
        return new End(logit, Measured(logit).Value, height, fall > SlowestFall ? fall : double.PositiveInfinity);
    }

    /// <summary>The midpoint rule in the coordinate, on a grid that closes in on where the weight lies.</summary>
    private (double LogMass, double Mode) Integrate()
    {
        var (low, high) = (-Farthest, Farthest);
        for (var zoom = 1; ; zoom++)
        {
            // Between two poles the whole range is a short stretch of the coordinate.
            var points = HasPole ? 20 * GridPoints : GridPoints;
            var step = (high - low) / points;
            double[] grid = [.. Enumerable.Range(0, points).Select(i => low + ((i + 0.5) * step))];
            var logs = Array.ConvertAll(grid, InOpenSpace);
            var peak = logs.Max();
            if (!double.IsFinite(peak))
            {
                throw PriorSupport.NoWeight(Support);
            }

            bool Counts(double value) => value > peak - Negligible;
            var (first, last) = (Array.FindIndex(logs, Counts), Array.FindLastIndex(logs, Counts));
            if (last - first > points / 2 || zoom == MostZooms)
            {
                return (peak + Math.Log(step * logs.Sum(value => Math.Exp(value - peak))), grid[Array.IndexOf(logs, peak)]);
            }

            (low, high) = (grid[first] - step, grid[last] + step);
        }
    }

    /// <summary>The last logit at which the density is computed. Beyond it the density is a power of the distance to the bound.</summary>
    /// <param name="Fall">Of the logit's log density, for each unit: 1 where the density is finite at the bound, and less at a pole.</param>
    private readonly record struct End(double Logit, double Value, double Height, double Fall)
    {
        /// <summary>A milder pole leaves no weight far out.</summary>
        private const double PoleFall = 0.6;

        public double Stretch => Fall < PoleFall ? 1 / Fall : 1;

        public MarginalPoint Beyond(double logit) => new(Value, 0, Height - (Fall * Math.Abs(logit - Logit)), -Math.CopySign(Fall, Logit));
    }
}
