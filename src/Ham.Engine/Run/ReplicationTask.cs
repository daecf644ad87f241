namespace Ham.Engine;

/// <summary>One simulated market's fit. <paramref name="Covered"/> says, for each interval method, which parameters' sets held the truth.</summary>
internal sealed record Replication(
    FitStatus Status, string? Reason, IReadOnlyList<double> Estimates, IReadOnlyList<double> StdErrors, double? PValue, Dictionary<string, bool[]> Covered, IReadOnlyList<string> Warnings)
{
    /// <summary>For "wald" and each interval method, the length of each parameter's set; null in a market where they are not measured.</summary>
    public Dictionary<string, double[]>? Lengths { get; init; }

    /// <summary>Whether the estimator's own intervals, with Wald's for the rest, held the truth; null where it gave none.</summary>
    public bool[]? CoveredByOwn { get; init; }

    public static Replication Without(FitStatus status, string? reason) => new(status, reason, [], [], null, [], []);
}

/// <summary>A model at its true parameters, an estimator, and the interval methods to judge.</summary>
internal sealed record Experiment(SampleEntry Entry, ModelEntry Model, EstimatorEntry Estimator, MonteCarloSpec Spec, IReadOnlyList<IFitCheck> Checks)
{
    public IEnumerable<DiagnosticEntry> Methods => Entry.Diagnostics.Where(entry => entry.Covers(Model, Estimator));

    /// <summary>The market depends on the model and the number alone, so that estimators are compared on the same ones.</summary>
    public FitTask Prepare(WorkContext context, int periods)
    {
        var ownLags = Entry.Settings.OwnLagsOf(Model.Model);

        // A system has no moving average to fill. Rows to spare would start its fit's states later than its path's.
        var rows = periods + Math.Max(Model.Model.Parts.IsMarket ? Entry.Settings.MovingAverage : 0, ownLags ?? 0);
        var groups = Simulations.NamesOfGroups(Spec.Groups);
        var market = groups.Count == 0
            ? Simulations.Run(Model.Model, Model.At!, Entry.Settings, rows, context.Random("market"), context.Cancellation)
            : Simulations.ToPanel(groups, Simulations.RunGroups(Model, Entry.Settings, rows, context.Random("market"), groups, data: null, context.Cancellation));
        var own = Entry with { Models = [Model] };
        var sample = ownLags is null ? PlannedSample.Create(own, market) : PlannedSample.OfLastRows(own, market, periods);
        return new FitTask(sample, Model with { At = null }, Estimator, Checks) { IsOnOwnMarket = true };
    }
}

/// <summary>A batch of replications: small enough to spread over workers and to lose little in a crash.</summary>
internal sealed class ReplicationTask(Experiment experiment, int first, int count) : StudyTask
{
    public const int BatchSize = 10;

    public Experiment Experiment => experiment;

    public override string Id => MakeId("replications", experiment.Model.Label, experiment.Estimator.Label, $"{first}");

    public override long Searches => (long)count * experiment.Estimator.Starts;

    public override string Title => $"replications {first + 1} to {first + count} of {experiment.Model.Label} by {experiment.Estimator.Label}";

    public override TaskOutput Fail(string reason) => new() { Replications = [.. Enumerable.Repeat(Replication.Without(FitStatus.Failed, reason), count)], Failure = reason };

    protected override TaskOutput Compute(IReadOnlyDictionary<string, TaskOutput> finished, WorkContext context)
    {
        var replications = new Replication[count];
        var done = 0;
        context.For(count, i =>
        {
            replications[i] = Replicate(first + i, context.Part($"{experiment.Model.Model.Model.Name} {first + i}"));
            context.Report((double)Interlocked.Increment(ref done) / count);
        });
        return new TaskOutput { Replications = replications };
    }

    private Replication Replicate(int market, WorkContext context)
    {
        try
        {
            var task = experiment.Prepare(context, experiment.Spec.Periods);
            var result = task.Run(new Dictionary<string, TaskOutput>(), context).Fit!;
            if (task.Restore(result) is not { } fit)
            {
                return Replication.Without(result.Status, result.Reason);
            }

            var truth = experiment.Model.At!;
            var covered = experiment.Methods.ToDictionary(
                method => method.Label,
                method => truth.Select((value, j) => ((IIntervalMethod)method.Diagnostic).Covers(fit, j, value, method.Options, context.Part($"{method.Diagnostic.Name} {j}"))).ToArray());
            string[] codes = [.. result.Warnings.Select(warning => warning.Code).Distinct()];
            var free = result.Parameters.Where(parameter => !parameter.Fixed).ToList();
            var held = free.Zip(truth, (parameter, value) => parameter.Lower <= value && value <= parameter.Upper);
            return new(FitStatus.Ok, null, fit.Estimate.Values, [.. truth.Select((_, j) => fit.Estimate.StandardError(j))], fit.Estimate.Test?.PValue, covered, codes)
            {
                CoveredByOwn = free.Exists(result.HasOwnInterval) ? [.. held] : null,
                Lengths = market < experiment.Spec.Lengths ? MeasureLengths(fit, free, context) : null,
            };
        }
        catch (Exception exception) when (!context.Cancellation.IsCancellationRequested)
        {
            return Replication.Without(FitStatus.Failed, Describe(exception));
        }
    }

    private Dictionary<string, double[]> MeasureLengths(Fit fit, List<ParameterResult> free, WorkContext context)
    {
        var parameters = Enumerable.Range(0, fit.Estimate.Values.Count);
        var lengths = new Dictionary<string, double[]>
        {
            ["wald"] = [.. free.Select(parameter => parameter.Upper - parameter.Lower)],
        };
        foreach (var entry in experiment.Methods)
        {
            var method = (IIntervalMethod)entry.Diagnostic;
            lengths.TryAdd(entry.Label, [.. parameters.Select(j => method.Length(fit, j, entry.Options, context.Part($"length {j}")))]);
        }

        return lengths;
    }
}
