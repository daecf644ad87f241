using Ham.Abstractions;

/// <summary>Returns that are an autoregression, with a density, a prior, a simulator and paths side by side.</summary>
public sealed class Echo : IDensityModel, IPathModel, IPriorModel, IOwnLagsModel
{
    public string Name => "echo";

    public IReadOnlyList<Parameter> GetParameters(OptionValues options) =>
        [new("rho", -0.9, 0.9) { Typical = 0.3 }, new("sigma", 0.001, 1) { Typical = 0.03 }];

    public int Lags(OptionValues options, int movingAverage) => 2;

    public IMomentFunction CreateLogDensity(Sample sample, OptionValues options) => new Density(sample);

    public IPathSimulator CreatePaths(Sample data, OptionValues options) => new Paths();

    public IReadOnlyDictionary<string, Func<double, double>> LogPriors(OptionValues options) =>
        new Dictionary<string, Func<double, double>> { ["rho"] = rho => -2 * rho * rho };

    public SimulatedMarket Simulate(SimulationRequest request)
    {
        var (price, level, last) = (new double[request.Periods], 0.0, 0.0);
        for (var t = 0; t < price.Length; t++)
        {
            last = (request.Theta[0] * last) + (request.Theta[1] * request.Random.NextNormal());
            price[t] = level += last;
        }

        return new(price, new double[price.Length]);
    }

    internal static double LogNormal(double error, double sd) => -Math.Log(sd * Math.Sqrt(2 * Math.PI)) - (0.5 * error * error / (sd * sd));

    private sealed class Density(Sample sample) : IMomentFunction
    {
        private readonly double earlier = sample.Before(1)?.Return[^1] ?? 0;

        public IReadOnlyList<Moment> Moments { get; } = [new("g1", "the log density")];

        public int Length => sample.Length;

        public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix values)
        {
            for (var t = 0; t < Length; t++)
            {
                values[0][t] = LogNormal(sample.Return[t] - (theta[0] * (t == 0 ? earlier : sample.Return[t - 1])), theta[1]);
            }
        }
    }

    private sealed class Paths : IPathSimulator
    {
        private readonly double[] last = new double[4];
        private SeededRandom random = new(0);
        private double rho, sigma;

        public int Lanes => last.Length;

        public void Start(ReadOnlySpan<double> theta, int warmUp, SeededRandom random, CancellationToken cancellation)
        {
            (rho, sigma, this.random) = (theta[0], theta[1], random);
            Array.Clear(last);
            Next(new SeriesMatrix(Lanes, warmUp + 1), cancellation);
        }

        public void Next(SeriesMatrix returns, CancellationToken cancellation)
        {
            for (var lane = 0; lane < Lanes; lane++)
            {
                foreach (ref var value in returns[lane])
                {
                    value = last[lane] = (rho * last[lane]) + (sigma * random.NextNormal());
                }
            }
        }
    }
}

/// <summary>Returns around a hidden drift.</summary>
public sealed class HiddenDrift : IFilterModel
{
    public string Name => "hidden-drift";

    public IReadOnlyList<Parameter> GetParameters(OptionValues options) => [new("sigma", 0.005, 0.5) { Typical = 0.03 }];

    public IParticleStep CreateStep(Sample sample, OptionValues options, int particles) => new Drift(sample);

    private sealed class Drift(Sample sample) : IParticleStep
    {
        private double sigma;

        public int StateCount => 1;

        public IReadOnlyList<string> OutputNames => ["drift"];

        public void Start(ReadOnlySpan<double> theta, SeriesMatrix state, IShocks shocks)
        {
            sigma = theta[0];
            state[0].Clear();
        }

        public void Step(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix logWeights, IShocks shocks, SeriesMatrix? outputs)
        {
            var drift = after[0];
            shocks.Normal(drift);
            for (var k = 0; k < drift.Length; k++)
            {
                drift[k] = (0.8 * before[0][k]) + (0.005 * drift[k]);
                logWeights[0][k] += Echo.LogNormal(sample.Return[row] - drift[k], sigma);
            }

            if (outputs is not null)
            {
                drift.CopyTo(outputs[0]);
                drift.CopyTo(outputs[1]);
            }
        }
    }
}
