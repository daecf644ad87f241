using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>What an estimator reports of a filter at its estimate: the likelihood from fresh seeds, the filtered paths, and any trouble.</summary>
public static class FilterReport
{
    /// <summary>The code of the warning that the weights collapse.</summary>
    public const string Degenerate = "filter-degenerate";

    /// <summary>The code of the warning that particles are lost because the model gives them no number.</summary>
    public const string UndefinedParticles = "undefined-particles";

    /// <summary>The start of the name of a filtered path's figure; the series' own name follows.</summary>
    public const string FigurePrefix = "filtered-";

    /// <summary>The key in <see cref="Estimate.Tuning"/> under which any sampler gives the particles that its chains used.</summary>
    public const string ParticlesInChains = "particles-in-chains";

    private const int DatesShown = 5;

    /// <summary>With fewer effective particles than this, a row's density rests on luck.</summary>
    private const double FewestEffective = 10;

    /// <summary>Above this standard deviation, the log of a mean of a few runs is biased and its error too small.</summary>
    private const double NoisySd = 1.5;

    /// <summary>Where the filter fails with over this share of its weight undefined, the model is at fault and not the price.</summary>
    private const double MostlyUndefined = 0.5;

    /// <summary>The estimate, which has its values, with all that the filter adds; or a failure that says where the filter gave up.</summary>
    public static Estimate AddTo(Estimate estimate, EstimationProblem problem, int particles, WorkContext context)
    {
        var (model, sample, theta) = (problem.Model, problem.Sample, estimate.Values);
        var filter = new FilterLikelihood(model, sample);
        var final = FinalRuns.At(filter, problem, theta, particles, context);
        var (trace, smoothed, runs, _) = final;
        var (value, error) = LogOfMean(runs);
        if (!double.IsFinite(value))
        {
            return Failure(problem, theta, particles, context);
        }

        var likelihood = Likelihoods.Summarise(model, sample, theta, value, error);
        var used = FilterLikelihood.RoundUp(particles);
        Warning?[] trouble =
        [
            Collapse(trace, sample, Series.StandardDeviation(runs), used) ?? FilterBlindSpots.MissedTails(filter, theta, used, final, sample, context),
            FilterBlindSpots.LostParticles(trace, sample, likelihood.Rows) ?? FilterBlindSpots.Overflow(trace, sample),
        ];
        var filtered = estimate with
        {
            Likelihood = likelihood,
            Series = new FittedSeries(trace.BurnIn, trace.Forecast, null, null)
            {
                Outputs = trace.Paths.ToDictionary(path => path.Name, path => path.Band.Mean),
                Equations = [.. trace.Equations],
            },
            Paths = trace.Paths.Index().ToDictionary(path => path.Item.Name, path => new HiddenPath(path.Item.Band, smoothed?.Bands[path.Index])),
            Tuning = new Dictionary<string, double>(estimate.Tuning) { [Likelihoods.Particles] = used },
            Figures = [.. estimate.Figures, .. trace.Paths.Select(path => Draw(path.Name, path.Band, sample, trace.BurnIn))],
            Warnings = [.. estimate.Warnings, .. trouble.OfType<Warning>()],
        };
        return smoothed is null ? filtered : WithSmoother(filtered, smoothed);
    }

    /// <summary>A failed estimate that names the row in which the filter has no particle left at <paramref name="theta"/>.</summary>
    public static Estimate Failure(EstimationProblem problem, IReadOnlyList<double> theta, int particles, WorkContext context)
    {
        var trace = new FilterLikelihood(problem.Model, problem.Sample).Trace(theta, particles, context);
        var row = trace.FailedRow;
        var point = string.Join(", ", problem.Model.Parameters.Select((parameter, j) => $"{parameter.Name} = {theta[j]:G4}"));
        var where = (row is null ? "" : $" on {problem.Sample.DayAt(row.Value)}") + (point == "" ? "" : $", at {point}");
        var isModelsFault = trace.Cause is not null && row is not null && (trace.Undefined[row.Value] > MostlyUndefined || trace.Overflow is not null);
        var (observation, explained) = problem.Model.Parts.IsMarket ? ("price", "market") : ("row", "series");
        var reason = isModelsFault
            ? $"{trace.Cause} Guard it with if(...) or max(...), or narrow the bounds."
            : $"each of {FilterLikelihood.RoundUp(particles)} particles gave that {observation} a density of zero, or no number. "
                + $"Check the data there, give the {explained} a law with wider tails, or guard a root or a log. {trace.Cause}".TrimEnd();
        return new Estimate { Status = FitStatus.Failed, Reason = $"The filter failed{where}: {reason}" };
    }

    /// <summary>The log of the mean of numbers that are given as logs, and its standard error.</summary>
    public static (double Value, double Error) LogOfMean(IReadOnlyList<double> logs)
    {
        var largest = logs.Max();
        double[] relative = [.. logs.Select(value => Math.Exp(value - largest))];
        var mean = Series.Mean(relative);
        return (largest + Math.Log(mean), Series.StandardDeviation(relative) / mean / Math.Sqrt(relative.Length));
    }

    private static Estimate WithSmoother(Estimate estimate, SmoothedPaths smoothed)
    {
        var tuning = new Dictionary<string, double>(estimate.Tuning) { ["particles-in-smoother"] = smoothed.Particles };
        if (smoothed.Lag is { } lag)
        {
            tuning["smoother-lag"] = lag;
        }

        return estimate with { Tuning = tuning, Choices = new Dictionary<string, string>(estimate.Choices) { ["smoother"] = smoothed.Method } };
    }

    private static Figure Draw(string name, PathBand path, Sample sample, int burnIn)
    {
        var days = Figure.Days(sample.Dates.Skip(burnIn));
        Layer[] layers =
        [
            new(LayerKind.Band, "90% band", days, [.. path.Lower.Skip(burnIn)]) { Upper = [.. path.Upper.Skip(burnIn)] },
            new(LayerKind.Line, "filtered mean", days, [.. path.Mean.Skip(burnIn)]),
        ];
        return new Figure(FigurePrefix + name, $"The filtered path of {name}, given the {(sample.HasPrice ? "prices" : "data")} up to each date", layers) { XAxis = AxisKind.Date, YLabel = name };
    }

    private static Warning? Collapse(FilterRecorder trace, Sample sample, double sd, int particles)
    {
        var collapsed = Enumerable.Range(0, sample.Length).Where(row => trace.Effective[row] < FewestEffective || row == trace.FailedRow).ToList();
        if (collapsed.Count == 0 && sd <= NoisySd)
        {
            return null;
        }

        var worst = (collapsed.Count > 0 ? collapsed : Enumerable.Range(0, sample.Length)).OrderBy(row => trace.Effective[row]).Take(DatesShown).Order();
        var dates = string.Join(", ", worst.Select(sample.DayAt)) + (collapsed.Count > DatesShown ? $" and {collapsed.Count - DatesShown} more dates" : "");
        var where = collapsed.Count > 0 ? $"Fewer than {FewestEffective} of {particles} particles carry the weight on {dates}" : $"The weights are most uneven on {dates}";
        return new(
            Degenerate,
            $"{where}, and one run's log likelihood has a standard deviation of {sd:G2}. The likelihood may be too low, and the paths too sure. "
            + $"The model finds those {(sample.HasPrice ? "prices" : "rows")} very unlikely: check them, widen the law's tails, or raise '{Likelihoods.Particles}'.");
    }
}
