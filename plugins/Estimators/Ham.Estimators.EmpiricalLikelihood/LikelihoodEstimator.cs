namespace Ham.Estimators.EmpiricalLikelihood;

internal sealed class LikelihoodEstimator(string name, string description, MomentSet set) : IEstimator
{
    public string Name => name;

    public bool AdaptsStarts => true;

    public string Description => description;

    public bool TakesAnyData => true;

    public IReadOnlyList<OptionSpec> Options { get; } =
    [
        OptionSpec.Count("block-size", null, 1, 100_000, "Rows in a block (default floor(1.14 T^(1/3)))") with { IsTuning = true },
        DivergenceOption.Spec,
        Clusters.Option,
        BootstrapErrors.Draws,
    ];

    public string? RefuseModel(IModel model) => MomentProblems.RefuseModel(model);

    public string? Refuse(EstimationProblem problem)
    {
        if (MomentProblems.RefuseData(problem) is null && new BlockMeans(problem, set) is var blocks && blocks.Count <= blocks.MomentCount)
        {
            return $"the sample is too short: it makes {blocks.Count} blocks of {blocks.Size} rows, and {blocks.MomentCount} moments need more blocks than that; "
                + "widen the dates or set a smaller block-size";
        }

        return MomentProblems.Refuse(problem, set);
    }

    public string Method(OptionValues options)
    {
        var divergence = DivergenceOption.Read(options) switch
        {
            Divergence.ExponentialTilting => "exponential tilting",
            Divergence.Hellinger => "minimum Hellinger distance",
            _ => "empirical likelihood",
        };
        return set == MomentSet.All ? $"{divergence} on the extended moments" : divergence;
    }

    public Estimate Estimate(EstimationProblem problem, WorkContext context) => Clusters.AddIntervals(
        problem, OmittedParameters.Complete(problem, problem.Model.CreateMoments(problem.Sample, set), narrowed => Fit(narrowed, context), context));

    private Estimate Fit(EstimationProblem problem, WorkContext context)
    {
        var moments = problem.Model.CreateMoments(problem.Sample, set);
        var window = LagWindows.Default(moments.GroupLengths, problem.Sample.Conventions.LongRunVariance);
        var search = problem.At is null ? Search(problem, window, context) : null;
        LikelihoodRatio NewObjective() => new(new BlockMeans(problem, set), 0, DivergenceOption.Read(problem.Options));
        (var thresholds, search) = Thresholds.Search(problem, NewObjective, search, Thresholds.MomentCriticalValue, context);
        var theta = problem.At ?? (search?.Minima is [var best, ..] ? best.Values : null);
        var blocks = new BlockMeans(problem, set);
        var ratio = new LikelihoodRatio(blocks, 0, DivergenceOption.Read(problem.Options));
        var statistic = theta is null ? double.PositiveInfinity : ratio.Value([.. theta]);
        var shared = new Estimate { Search = search, Moments = set, Window = window, Tuning = new Dictionary<string, double> { ["block-size"] = blocks.Size } };
        if (theta is null || double.IsInfinity(statistic))
        {
            return MomentProblems.ExplainSingularity(moments, window, theta ?? MomentProblems.DefinedCentre(problem, moments))
                ?? shared with { Status = FitStatus.Infeasible, Reason = Infeasibility(blocks, search) };
        }

        var probabilities = ratio.Dual.Probabilities();
        var covariance = Covariance(problem, blocks, ratio.Dual.Points, probabilities, theta, thresholds);
        return thresholds.AddTo(shared with
        {
            Values = theta,
            Covariance = covariance.Matrix,
            Test = MomentProblems.ChiSquared("LR", statistic, blocks.MomentCount - covariance.Rank),
            Warnings = covariance.Warnings,
            Tables = [ImpliedProbabilities(problem.Sample, blocks, probabilities)],
        });
    }

    /// <summary>The feasible region is small, so up to a quarter of the searches start from the minima of CUE.</summary>
    private SearchSummary Search(EstimationProblem problem, LagWindow window, WorkContext context)
    {
        var room = Math.Min(problem.Starts - problem.StartingPoints.Count, (problem.Starts + 3) / 4);
        var cue = room <= 0 ? null : MultiStart.Minimize(problem, () => new CueCriterion(problem.Model.CreateMoments(problem.Sample, set), window), context.Part("cue"));
        var seeded = problem with { StartingPoints = [.. problem.StartingPoints, .. (cue?.Minima ?? []).Take(room).Select(minimum => minimum.Values)] };
        var search = MultiStart.Run(seeded, () => new LikelihoodSearch(problem, new BlockMeans(problem, set), context.Cancellation).From, context);
        return search with { Evaluations = search.Evaluations + (cue?.Evaluations ?? 0) };
    }

    /// <summary>(H' V⁻¹ H)⁻¹ / S, with the block means' Jacobian and second moment weighted by the implied probabilities.</summary>
    private static InverseInformation Covariance(
        EstimationProblem problem, BlockMeans blocks, SeriesMatrix means, double[] probabilities, IReadOnlyList<double> theta, Thresholds thresholds)
    {
        var count = blocks.MomentCount;
        var jacobian = Array.ConvertAll(
            thresholds.Slopes(blocks.Evaluate, count, blocks.Count, problem.Model.Parameters, theta),
            column => Enumerable.Range(0, count).Select(i => Series.Dot(column[i], probabilities)).ToArray());
        double[] variance = [.. Enumerable.Range(0, count * count).Select(cell => probabilities.Select((p, s) => p * means[cell / count][s] * means[cell % count][s]).Sum())];
        var solver = new VarianceSolver(count);
        var efficient = solver.TryFactor(variance)
            ? Information.Efficient(jacobian, solver, blocks.Count, problem.Model.Parameters)
            : throw new HamException("The implied probabilities rest on too few blocks for a variance; use a longer sample or smaller blocks.");
        return Clusters.AreAsked(problem) ? efficient with { Matrix = Clusters.OfMoments(efficient, jacobian, solver, means, blocks.ByGroup) } : efficient;
    }

    private static string Infeasibility(BlockMeans blocks, SearchSummary? search) =>
        $"No weighting of the {blocks.Count} blocks sets all {blocks.MomentCount} moments to zero "
        + (search is null ? "at this point" : $"at any point that {search.Starts} searches reached")
        + ": zero lies outside the convex hull of the block means. That is strong evidence against the model, unless the blocks are few; a smaller block-size makes more.";

    private static string DateOf(Sample sample, int row)
    {
        var date = sample.Time.IsNumbered ? sample.Time.Format(sample.Dates[row]) : $"{sample.Dates[row]:O}";
        return sample.IsPanel ? $"{date} in {sample.Groups.Last(group => group.Start <= row).Name}" : date;
    }

    private static Table ImpliedProbabilities(Sample sample, BlockMeans blocks, double[] probabilities) => new(
        "implied-probabilities",
        "Implied probabilities of the blocks",
        ["block", "first date", "probability", "relative to 1/S"],
        [.. probabilities.Select((p, s) => new Cell[] { s + 1, DateOf(sample, blocks.FirstRows[s]), p, p * blocks.Count })])
    {
        Notes = ["A block far from 1/S is one that the model has to weight up or down in order to fit."],
    };
}
