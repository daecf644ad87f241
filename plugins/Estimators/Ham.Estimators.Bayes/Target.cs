namespace Ham.Estimators.Bayes;

/// <summary>The log posterior and its gradient, over the open space and then any hidden shocks. It belongs to one thread.</summary>
internal sealed class Target(Prior prior, IShockDensity likelihood)
{
    private readonly int parameters = prior.Parameters.Count;

    public PriorPass Pass { get; } = new(prior);

    public int Dimensions { get; } = prior.Parameters.Count + likelihood.ShockCount;

    public long Evaluations { get; private set; }

    /// <summary>On the exact likelihood where there is one, and otherwise with the hidden shocks.</summary>
    public static Target Of(EstimationProblem problem, Prior prior)
    {
        var (model, sample) = (problem.Model, problem.Sample);
        var whole = Likelihoods.IsFiltered(model, sample) ? model.Parts.ShockDensity : model.Parts.SummedDensity;
        return whole.Serves(sample)
            ? new(prior, model.Fixed.Count == 0 ? whole.Create(sample) : new InFreeParameters(model, whole.Create(sample)))
            : new(prior, new Exact(Likelihoods.CreateLogDensity(model, sample)));
    }

    /// <summary>Minus infinity where it is no number. With shocks it lacks their constant.</summary>
    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        Evaluations++;
        var logDensity = Pass.Forward(point);
        if (!double.IsFinite(logDensity))
        {
            return double.NegativeInfinity;
        }

        var shocks = point[parameters..Dimensions];
        var byShock = gradient[parameters..Dimensions];
        logDensity += likelihood.Evaluate(Pass.Values, shocks, Pass.ByValue, byShock) + Pass.Backward(point, gradient);
        if (!shocks.IsEmpty)
        {
            logDensity -= Series.Dot(shocks, shocks) / 2;
            Series.AddScaled(shocks, -1, byShock);
        }

        return double.IsFinite(logDensity) ? logDensity : double.NegativeInfinity;
    }

    private sealed class Exact : IShockDensity
    {
        private readonly IDifferentiableMoments density;
        private readonly SeriesMatrix rows, ones;

        public Exact(IDifferentiableMoments density)
        {
            (this.density, rows, ones) = (density, new(1, density.Length), new(1, density.Length));
            ones[0].Fill(1);
        }

        public int ShockCount => 0;

        public double Evaluate(ReadOnlySpan<double> theta, ReadOnlySpan<double> shocks, Span<double> byTheta, Span<double> byShock)
        {
            density.Evaluate(theta, rows);
            density.Gradient(theta, ones, byTheta);
            return rows.Length * Series.Mean(rows[0]);
        }
    }

    private sealed class InFreeParameters(ConfiguredModel model, IShockDensity density) : IShockDensity
    {
        private readonly double[] all = model.Expand(new double[model.Parameters.Count]), byAll = new double[model.AllParameters.Count];
        private readonly int[] places = [.. model.AllParameters.Index().Where(each => !model.Fixed.ContainsKey(each.Item.Name)).Select(each => each.Index)];

        public int ShockCount => density.ShockCount;

        public double Evaluate(ReadOnlySpan<double> theta, ReadOnlySpan<double> shocks, Span<double> byTheta, Span<double> byShock)
        {
            for (var j = 0; j < places.Length; j++)
            {
                all[places[j]] = theta[j];
            }

            var logDensity = density.Evaluate(all, shocks, byAll, byShock);
            for (var j = 0; j < places.Length; j++)
            {
                byTheta[j] = byAll[places[j]];
            }

            return logDensity;
        }
    }
}
