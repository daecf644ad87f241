using Ham.Numerics;

namespace Ham.Engine;

/// <summary>A model on data simulated at known parameters.</summary>
internal sealed record Trial(ConfiguredModel Model, IReadOnlyList<double> Truth, Sample Sample)
{
    private const int SimulatedRows = 1000;
    private const int MadeUpRows = 148;

    /// <summary>Longer than any burn-in that a real sample could afford.</summary>
    private const int ProbeRows = 12_000;

    private static readonly SampleSettings Settings = new(Conventions.Stated, Detrend: false);

    /// <summary>The market behind the sample; null for a system.</summary>
    public MarketData? Market { get; private init; }

    /// <summary>A model at its typical parameters, with noise if that is an option, since moments cannot recover anything without it.</summary>
    public static ConfiguredModel Configure(IModel model)
    {
        var defaults = new OptionValues(model.Options);
        var noisy = model.Options.Where(option => option.Type == OptionType.Flag).Select(option => defaults.With(option.Name, true)).Prepend(defaults)
            .FirstOrDefault(options => model.GetParameters(options).Any(parameter => parameter.IsNoiseSd));
        return new ConfiguredModel(model, noisy ?? defaults);
    }

    public static double[] Typical(ConfiguredModel model) => [.. model.Parameters.Select(parameter => parameter.Typical)];

    /// <summary>A realistic point at which no parameter is a round number such as zero.</summary>
    public static double[] NearTypical(ConfiguredModel model) =>
        [.. model.Parameters.Select(p => Math.Clamp(p.Typical + (0.07 * p.Scale(p.Typical)), p.Lower, p.Upper))];

    /// <summary>
    /// The value a <paramref name="share"/> of the way through the bounds, with an infinite one drawn in to near the typical value.
    /// The end of a half line is left out, since [0, inf] is how one writes that an sd is positive.
    /// </summary>
    public static double FiniteAt(Parameter parameter, double share)
    {
        const double Inset = 0.05;
        return parameter.Within(parameter.Typical, parameter.Unit).At(parameter.IsBounded ? share : Math.Clamp(share, Inset, 1 - Inset));
    }

    /// <summary>A model that cannot be simulated without data is given made-up data for it.</summary>
    public static Trial Simulate(IModel model, int seed = 1)
    {
        var configured = Configure(model);
        var truth = Typical(configured);
        if (!configured.Parts.IsMarket)
        {
            return new(configured, truth, MadeUpSystem.Simulate(configured, truth, seed, SimulatedRows + OwnBurnIn(configured)));
        }

        var periods = SimulatedRows + Lags(configured) + OwnBurnIn(configured);
        var data = configured.Parts.NeedOfData() is null ? null : Neutral(configured, seed: 6, periods);
        var path = Simulations.RunPath(configured, truth, Settings, periods, new SeededRandom(seed), data, CancellationToken.None);
        var market = Simulations.ToData(path);
        return new(configured, truth, SampleOf(market, configured)) { Market = market };
    }

    /// <summary>A made-up sample with all that the model reads, and room for its lags and its burn-in.</summary>
    public static Sample Neutral(ConfiguredModel model, int seed, int rows = MadeUpRows) =>
        model.Parts.IsMarket ? MadeUp(model, seed, rows + OwnBurnIn(model)) : MadeUpSystem.Plausible(model, seed, rows + OwnBurnIn(model));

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
        return far.Count == 0 || AcceptsTruth(estimate, estimator.Estimate(Problem(estimator) with { At = Truth }, context)) ? null
            : $"{estimator.Name} gave {string.Join(", ", far.Select(j => $"{parameters[j].Name} = {estimate.Values[j]:G4} (std. error {estimate.StandardError(j):G2}) for a true {Truth[j]:G4}"))}";
    }

    /// <summary>Whether an estimate is far only where it lies on a bound with no standard error, so that nothing says how far is too far.</summary>
    public bool CannotBeJudged(Estimate estimate) => estimate is { Status: FitStatus.Ok, Covariance.Count: > 0 } && Model.Parameters.Index().All(
        entry => IsNear(estimate, entry.Index) || (entry.Item.IsAtBound(estimate.Values[entry.Index]) && double.IsNaN(estimate.StandardError(entry.Index))));

    /// <summary>By the estimator's test or else by the likelihood ratio. A truth that beats the estimate shows a failed search.</summary>
    private bool AcceptsTruth(Estimate estimate, Estimate atTruth)
    {
        const double Level = 0.001;
        var count = Model.Parameters.Count;
        if (atTruth.Test is { } test)
        {
            return test.Statistic >= estimate.Test?.Statistic && MomentProblems.ChiSquared("", test.Statistic, test.Df + count).PValue > Level;
        }

        var ratio = 2 * (estimate.Likelihood?.Value - atTruth.Likelihood?.Value);
        return ratio >= 0 && MomentProblems.ChiSquared("", ratio.Value, count).PValue > Level;
    }

    /// <summary>Within four standard errors of the truth. Where there is none, half its own interval or a tenth of its size stands for it.</summary>
    private bool IsNear(Estimate estimate, int j)
    {
        var scale = Model.Parameters[j].Scale(Truth[j]);
        var halfInterval = estimate.Intervals.Count > j ? (estimate.Intervals[j].Upper - estimate.Intervals[j].Lower) / 2 : double.NaN;
        var error = new[] { estimate.StandardError(j), halfInterval, 0.1 * scale }.FirstOrDefault(double.IsFinite);
        return Math.Abs(estimate.Values[j] - Truth[j]) <= (4 * error) + (1e-4 * scale);
    }

    private static int Lags(ConfiguredModel model) => Math.Max(Settings.MovingAverage, Settings.OwnLagsOf(model) ?? 0);

    /// <summary>The burn-in of a model that sets its own lags, which may be longer than a made-up sample.</summary>
    private static int OwnBurnIn(ConfiguredModel model) =>
        model.Parts is { Lags: not null, Fitted.Exists: true } ? model.CreateReturns(MadeUp(model, 1, ProbeRows)).BurnIn : 0;

    private static Sample MadeUp(ConfiguredModel model, int seed, int rows) => model.Parts.IsMarket
        ? SampleOf(MadeUpMarket.Create(seed, rows + Lags(model), model.Model), model)
        : MadeUpSystem.Unrelated(model, seed, rows);

    private static Sample SampleOf(MarketData market, ConfiguredModel model) => new SampleBuilder(market, Settings).Build(Lags(model), market.Length - 1);
}
