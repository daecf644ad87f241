namespace Ham.Estimators.SimulatedMoments;

/// <summary>The method of simulated moments: J = (m̄(θ) - m)' W (m̄(θ) - m), after Franke and Westerhoff (2012).</summary>
internal sealed class SimulatedMomentsEstimator : IProfilingEstimator
{
    public const string PathsOption = "paths";

    /// <summary>With fewer blocks, or fewer rows for each lag, the bootstrap's covariance means nothing.</summary>
    private const int FewestBlocks = 3, RowsPerLag = 4;

    private const int FewestRows = 100;

    public string Name => "smm";

    public string Description => "Simulated moments: matches statistics of the data, for any model that can be simulated";

    public bool IsCostly => true;

    public bool UsesReturnsAlone => true;

    public bool TakesAnyData => true;

    public IReadOnlyList<OptionSpec> Options { get; } =
    [
        OptionSpec.Text(
            StatisticList.Option,
            null,
            $"A list such as 'sd, acf:1, hill:0.05' or 'gap.sd, gap.cross:rate:1', or the set {StatisticList.ForDays} (the default for daily data) or {StatisticList.ForMonths} (for any other)"),
        OptionSpec.Choice(
            BlockBootstrap.Option,
            [BlockBootstrap.Overlapping, BlockBootstrap.FrankeWesterhoff, BlockBootstrap.Stationary],
            "How the data are resampled for the weights") with { IsTuning = true },
        OptionSpec.Count(BlockBootstrap.SizeOption, null, 2, 1_000_000, "Rows in a block (default 3 √T, or 250 for franke-westerhoff)") with { IsTuning = true },
        OptionSpec.Choice(Measurements.ReturnsOption, ["log", "simple"], "The kind of return in the data's statistics; the model's are always log returns"),
        OptionSpec.Count(PathsOption, 64, 1, 100_000, "Simulated samples behind each mean"),
        OptionSpec.Count(SimulatedSamples.WarmUpOption, 10_000, 0, 1_000_000, "Periods dropped at the start of each path"),
    ];

    public string? RefuseModel(IModel model) => ModelParts.Of(model).Simulator.WhyNot();

    public string? Refuse(EstimationProblem problem)
    {
        var (statistics, rows, free) = (new StatisticList(problem).Chosen, problem.Sample.Length, problem.Model.Parameters.Count);
        var unit = problem.Model.Parts.IsMarket ? "returns" : "rows";
        if (problem.Sample.Groups.Count > 1 && problem.Model.Parameters.FirstOrDefault(parameter => parameter.ByGroup) is { } byGroup)
        {
            return $"its statistics pool the groups, and cannot identify {byGroup.Family ?? byGroup.Name} in each; fix it, or use another estimator";
        }

        if (statistics.Length < free)
        {
            return $"{statistics.Length} statistics cannot identify {free} parameters; fix {free - statistics.Length} of them, or list more under '{StatisticList.Option}'";
        }

        var longest = statistics.MaxBy(statistic => statistic.Reach)!;
        if (rows < Math.Max(FewestRows, RowsPerLag * longest.Reach))
        {
            var need = rows < FewestRows ? $"simulated moments need {FewestRows}" : $"{longest.Name} needs {RowsPerLag * longest.Reach}";
            return $"the sample is too short: it has {rows} {unit}, and {need}; widen the dates, or choose other statistics";
        }

        var block = statistics.Max(BlockBootstrap.Of(problem.Options, problem.Sample).SizeFor);
        return rows < FewestBlocks * block
            ? $"the sample is too short: its {rows} {unit} make fewer than {FewestBlocks} blocks of {block}; set a smaller {BlockBootstrap.SizeOption}"
            : RefuseModel(problem.Model.Model);
    }

    public string Method(OptionValues options) => "simulated moments";

    public Estimate Estimate(EstimationProblem problem, WorkContext context)
    {
        var target = new Target(problem, context);
        var inference = new Inference(problem, target, context);
        if (problem.At is not null || problem.Model.Parameters.Count == 0)
        {
            return inference.At(problem.At ?? [], steps: null);
        }

        var (search, steps) = new StagedSearch(problem, target, problem.Options.Count(PathsOption), context).Run();
        return search.Minima is [var best, ..] ? inference.At(best.Values, steps) with { Search = search } : Inference.Failed("at every point tried");
    }

    public IProfile CreateProfile(Fit fit, WorkContext context) => new SimulatedProfile(fit.Problem, context);
}
