namespace Ham.Models.ShiZheng;

/// <summary>The extension that the supplement of Shi and Zheng (2018) leaves to future research.</summary>
internal sealed class DispersedModel : ShiZhengModel
{
    private const int VarianceRows = 12;

    /// <summary>Caps τ[t] where the price has not moved for a year.</summary>
    private const double LeastRelativeVariance = 1e-4;

    public override string Name => "dispersed";

    public override string Description => "Shi and Zheng's extension: the fundamentalists' intensity is log-normal across agents";

    public override IReadOnlyList<OptionSpec> Options =>
    [
        .. CommonOptions,
        OptionSpec.Flag("varying-tau", false, "Divides tau by the variance of the last 12 returns, relative to its sample mean"),
        OptionSpec.Flag("correlated", false, "Lets an agent's intensity be correlated with its signal, with the parameter rho"),
    ];

    protected override Parameter[] StructuralParameters => [ThetaLayout.Sigma, ThetaLayout.Eta, ThetaLayout.Tau, ThetaLayout.Alpha, ThetaLayout.Dispersion];

    public override IReadOnlyList<Parameter> GetParameters(OptionValues options)
    {
        List<Parameter> parameters = [.. base.GetParameters(options)];
        if (options.Flag("correlated"))
        {
            parameters.Insert(StructuralParameters.Length, ThetaLayout.Rho);
        }

        return parameters;
    }

    /// <summary>With a varying τ, the mean variance is that of the path itself, so the same shocks are run again until the two agree.</summary>
    public override SimulatedMarket Simulate(SimulationRequest request)
    {
        var (theta, crowd, varying) = (new ThetaLayout(GetParameters(request.Options)).Read([.. request.Theta]), CreateCrowd(request.Options), request.Options.Flag("varying-tau"));
        var scale = Scales.Of(theta, request.Conventions.Thresholds).Demand;
        var assumed = (theta.Noise * theta.Noise) + (theta.Eta * theta.Sigma * theta.Eta * theta.Sigma);
        for (var pass = 0; ; pass++)
        {
            var (returns, variances, previous) = (new List<double>(), new List<double>(), double.NaN);
            var market = Simulator.Run(request, theta, now =>
            {
                returns.AddRange(double.IsNaN(previous) ? [] : [now.LaggedPrice - previous]);
                previous = now.LaggedPrice;
                variances.Add(varying && returns.Count >= VarianceRows - 1 ? RecentVariance(returns, returns.Count) : assumed);
                var own = theta with { Tau = theta.Tau / Math.Max(variances[^1] / assumed, LeastRelativeVariance) };
                var (delta, zeta) = PlainModel.Thresholds(own, now, request.Conventions.Thresholds);
                var demand = crowd.Average(delta, zeta, scale, own.Tau * now.Trend, theta);
                return demand.Fundamentalist + (demand.Chartists * own.Tau * now.Trend);
            });
            var found = variances.Average();
            if (pass == 20 || Math.Abs((found / assumed) - 1) < 0.01)
            {
                return market;
            }

            assumed = Math.Sqrt(assumed * found);
        }
    }

    public override string? RefuseSkeleton(OptionValues options) =>
        options.Flag("varying-tau") ? "varying-tau divides by the variance of returns, which is zero without noise" : null;

    public override Part<Func<Sample, int, IProcess>> GetProcess(OptionValues options) =>
        options.Flag("varying-tau") ? new("with varying-tau the model runs only whole paths from its own start") : base.GetProcess(options);

    protected override PeriodDemand CreatePeriod(Conventions conventions, OptionValues options)
    {
        var crowd = CreateCrowd(options);
        return (theta, now) =>
        {
            var (delta, zeta) = PlainModel.Thresholds(theta, now, conventions.Thresholds);
            var demand = crowd.Average(delta, zeta, Scales.Of(theta, conventions.Thresholds).Demand, theta.Tau * now.Trend, theta);
            return (demand.Fundamentalist + (demand.Chartists * theta.Tau * now.Trend), demand.Chartists);
        };
    }

    protected override Demand CreateDemand(Market market, OptionValues options)
    {
        if (!options.Flag("varying-tau"))
        {
            return new DispersedDemand(market, CreateCrowd(options), [.. Enumerable.Repeat(1.0, market.Length)]);
        }

        var mean = RecentVariances(market.Sample.Calibration).Average();
        return new DispersedDemand(market, CreateCrowd(options), [.. RecentVariances(market.Sample).Select(variance => 1 / Math.Max(variance / mean, LeastRelativeVariance))]);
    }

    private static ICrowd CreateCrowd(OptionValues options) => options.Flag("correlated") ? new CorrelatedCrowd() : new DispersedCrowd();

    private static IEnumerable<double> RecentVariances(Sample sample)
    {
        List<double> returns = [.. sample.EarlierReturns, .. sample.Return];
        return sample.EarlierReturns.Length < 2
            ? throw new HamException("varying-tau needs a moving-average of at least 3, for the returns before the first row")
            : Enumerable.Range(sample.EarlierReturns.Length, sample.Length).Select(end => RecentVariance(returns, end));
    }

    private static double RecentVariance(List<double> returns, int end) => Math.Pow(Series.StandardDeviation([.. returns[Math.Max(0, end - VarianceRows)..end]]), 2);
}
