using Ham.Numerics;

namespace Ham.Engine;

/// <summary>A model on a market simulated at known parameters.</summary>
internal sealed record Trial(ConfiguredModel Model, IReadOnlyList<double> Truth, MarketData Market)
{
    private const int Periods = 1012;
    private static readonly SampleSettings Settings = new(Conventions.Stated, Detrend: false);

    public Sample Sample => field ??= SampleOf(Market);

    /// <summary>A model at its typical parameters, with noise if that is an option, since moments cannot recover anything without it.</summary>
    public static ConfiguredModel Configure(IModel model)
    {
        var defaults = new OptionValues(model.Options);
        var noisy = model.Options.Where(option => option.Type == OptionType.Flag).Select(option => defaults.With(option.Name, true)).Prepend(defaults)
            .FirstOrDefault(options => model.GetParameters(options).Any(parameter => parameter.IsNoiseSd));
        return new ConfiguredModel(model, noisy ?? defaults);
    }

    public static Trial Simulate(IModel model)
    {
        var configured = Configure(model);
        double[] truth = [.. configured.Parameters.Select(parameter => parameter.Typical)];
        return new(configured, truth, Simulations.Run(configured, truth, Settings, Periods, new SeededRandom(1)));
    }

    /// <summary>A market that belongs to no model: a wandering fundamental, and a price that strays from it and comes back.</summary>
    public static Sample Neutral(int seed, int periods = 160)
    {
        var (random, price, fundamental) = (new SeededRandom(seed), new double[periods], new double[periods]);
        for (double t = 0, level = 4, gap = 0; t < periods; t++)
        {
            (level, gap) = (level + (0.015 * random.NextNormal()), (0.95 * gap) + (0.04 * random.NextNormal()));
            (price[(int)t], fundamental[(int)t]) = (level + gap, level);
        }

        return SampleOf(Simulations.ToData(new SimulatedMarket(price, fundamental)));
    }

    public EstimationProblem Problem(IEstimator estimator) => new() { Model = Model, Sample = Sample, Options = new OptionValues(estimator.Options), Starts = 30 };

    /// <summary>Why the estimate is not a recovery of the truth; null if it is.</summary>
    public string? Miss(IEstimator estimator, Estimate estimate, WorkContext context)
    {
        if (estimate.Status != FitStatus.Ok)
        {
            return $"{estimator.Name} gave no estimate: {estimate.Reason}";
        }

        var parameters = Model.Parameters;
        var far = Enumerable.Range(0, parameters.Count).Where(j => !IsNear(estimate, j)).ToList();

        // Standard errors are too small where identification is weak; the estimator's own test of the truth is not.
        bool TruthIsAccepted() => estimator.Estimate(Problem(estimator) with { At = Truth }, context).Test is { } test
            && MomentProblems.ChiSquared("", test.Statistic, test.Df + parameters.Count).PValue > 0.001 && test.Statistic >= estimate.Test?.Statistic;
        return far.Count == 0 || TruthIsAccepted() ? null
            : $"{estimator.Name} gave {string.Join(", ", far.Select(j => $"{parameters[j].Name} = {estimate.Values[j]:G4} (std. error {estimate.StandardError(j):G2}) for a true {Truth[j]:G4}"))}";
    }

    /// <summary>Whether an estimate is far only where it lies on a bound with no standard error, so that nothing says how far is too far.</summary>
    public bool CannotBeJudged(Estimate estimate) => estimate is { Status: FitStatus.Ok, Covariance.Count: > 0 } && Model.Parameters.Index().All(
        entry => IsNear(estimate, entry.Index) || (entry.Item.IsAtBound(estimate.Values[entry.Index]) && double.IsNaN(estimate.StandardError(entry.Index))));

    /// <summary>Within four standard errors of the truth. Where there is none, a tenth of the parameter's size stands for it.</summary>
    private bool IsNear(Estimate estimate, int j)
    {
        var scale = Model.Parameters[j].Scale(Truth[j]);
        var error = double.IsFinite(estimate.StandardError(j)) ? estimate.StandardError(j) : 0.1 * scale;
        return Math.Abs(estimate.Values[j] - Truth[j]) <= (4 * error) + (1e-4 * scale);
    }

    private static Sample SampleOf(MarketData market) => new SampleBuilder(market, Settings).Build(Settings.MovingAverage, market.Length - 1);
}
