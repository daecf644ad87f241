using Ham.Numerics;

namespace Ham.Engine;

internal sealed class FitTask(PlannedSample sample, ModelEntry model, EstimatorEntry estimator, IReadOnlyList<IFitCheck> checks) : StudyTask
{
    public const string CheckFailed = "check-failed";

    /// <summary>The study's sample, which all its models share.</summary>
    public PlannedSample Shared => sample;

    /// <summary>The model's own rows of it.</summary>
    public PlannedSample Sample { get; } = RowsOf(sample, model.Model, estimator.Estimator);

    public ModelEntry Model => model;

    public EstimatorEntry Estimator => estimator;

    /// <summary>Whether the data were simulated from this very model entry.</summary>
    public bool IsOnOwnMarket { get; init; }

    /// <summary>Whether it is a benchmark that the study does not list. Only the diagnostics that ask for it see it.</summary>
    public bool IsAdded { get; init; }

    /// <summary>Made anew at each use, since it holds the sample's series.</summary>
    public EstimationProblem Problem => new()
    {
        Model = model.Model,
        Sample = Sample.Sample,
        Options = estimator.Options,
        Components = estimator.Extensions,
        Starts = estimator.Starts,
        AdaptiveStarts = estimator.AdaptiveStarts,
        StartingPoints = model.Start is null ? [] : [model.Start],
        At = model.At,
        OmitsPaths = Sample.IsWindow || IsOnOwnMarket || sample.Entry.OmitsPaths,
    };

    public string Label => $"{Model.Label} by {Estimator.Label}";

    /// <summary>What the random stream derives from. Labels stay out, so that a fit is the same under any name and from any command.</summary>
    public string Identity => MakeId(Sample.Info.From, Sample.Info.To, Model.Model.Model.Name, Estimator.Estimator.Name);

    public override string Id => MakeId("fit", Sample.Info.Name, Model.Label, Estimator.Label);

    public override long Searches => Model.At is null ? Estimator.Starts : 1;

    public override string Title => $"{Label} on {Sample.Info.Name}";

    public bool Is(BenchmarkEntry benchmark) => benchmark.Model?.Label == Model.Label && ReferenceEquals(benchmark.Estimator, Estimator);

    /// <summary>A stored result as diagnostics see it, so that they get the same input in one process or in many.</summary>
    public Fit? Restore(FitResult result)
    {
        if (result.Status != FitStatus.Ok)
        {
            return null;
        }

        var estimate = StoredEstimate.Restore(result);
        var problem = Problem;
        var series = result.Series ?? WithoutFirstReturn(SeriesOf(problem, estimate));
        return new Fit { Label = Label, ModelLabel = Model.Label, Estimator = Estimator.Estimator, Problem = problem, Estimate = estimate, Series = series };
    }

    /// <summary>Asks now whether the fit can work. A task that is not asked finds out when it runs.</summary>
    public void Vet() => Refusal = FindRefusal();

    public string? FindRefusal()
    {
        var ofComponent = Sample.RefuseComponent(Estimator.Estimator);
        if ((ofComponent ?? AskRefusal(() => Estimator.Estimator.RefuseModel(Model.Model.Model)) ?? Shared.Refuse(Model.Model)) is { } refusal)
        {
            return refusal;
        }

        var problem = Problem;
        if (Model.Model.Model.NeedsFundamental && !problem.Sample.HasFundamental)
        {
            return $"model '{Model.Model.Model.Name}' needs a moving fundamental, and the data has none; name a dividend or a fundamental column, or use a model that needs none";
        }

        // Moments have no scale of their own, so they would fit rounding errors as readily as data.
        if (problem.Sample.HasPrice && Series.StandardDeviation(problem.Sample.Return.AsSpan()) < 1e-9)
        {
            return "the return is the same in every row, so there is nothing to fit; check the price column and the dates";
        }

        if (Model.Model.Parts.Observed.FirstOrDefault(name => problem.Sample.Series[name].All(double.IsNaN)) is { } empty)
        {
            return $"the series {empty} has no observation from {Sample.Info.From} to {Sample.Info.To}; check its column and the dates";
        }

        return AskRefusal(() => Estimator.Estimator.Refuse(problem))
            ?? (BootstrapErrors.AreAsked(Estimator.Estimator, problem) ? BootstrapErrors.Refuse(problem) : null);
    }

    public override TaskOutput Fail(string reason) => Output(Problem, Failed(reason), new WorkContext(0, 1, CancellationToken.None));

    protected override TaskOutput Compute(IReadOnlyDictionary<string, TaskOutput> finished, WorkContext context)
    {
        var problem = Problem;
        if (FindRefusal() is { } refusal)
        {
            return Fail($"Refused: {refusal}.");
        }

        var estimate = EstimateOrExplain(problem, context.Part(Identity).Watched(context.Report));
        PluginOutput.Check(estimate, Estimator.Estimator.Name, Model.Model.Parameters);
        PluginOutput.Check(estimate.Series, Estimator.Estimator.Name, problem.Sample.Length);
        PluginOutput.Check(estimate.Paths, Estimator.Estimator.Name, problem.Sample.Length);
        if (BootstrapErrors.AreAsked(Estimator.Estimator, problem))
        {
            estimate = BootstrapErrors.AddTo(estimate, Estimator.Estimator, problem, context.Part(Identity).Part(BootstrapErrors.Name).Watched(context.Report));
        }

        return Output(problem, estimate, context);
    }

    private Estimate EstimateOrExplain(EstimationProblem problem, WorkContext context)
    {
        try
        {
            var estimate = Estimator.Estimator.Estimate(problem, context);
            var hasNumbers = estimate.Status == FitStatus.Ok && !double.IsNaN(estimate.Test?.Statistic ?? estimate.SumOfSquares ?? 0);
            return !hasNumbers && UndefinedModel.Explain(problem, estimate) is { } cause ? Failed(cause) : estimate;
        }
        catch (HamException exception) when (UndefinedModel.Explain(problem, Failed(exception.Message)) is { } cause)
        {
            return Failed(cause);
        }
    }

    private static PlannedSample RowsOf(PlannedSample sample, ConfiguredModel model, IEstimator estimator)
    {
        if (sample.Refuse(model) is not null)
        {
            return sample;
        }

        return estimator.UsesReturnsAlone && model.Parts.IsMarket ? sample.AllReturns() : sample.For(model);
    }

    private static Estimate Failed(string reason) => new() { Status = FitStatus.Failed, Reason = reason };

    private static FittedSeries? SeriesOf(EstimationProblem problem, Estimate estimate)
    {
        var isOwn = estimate.Status == FitStatus.Ok && problem.Model.Parts.Fitted.Serves(problem.Sample);
        return (isOwn ? FittedSeries.Of(problem.Model, problem.Sample, estimate.Values) : estimate.Series)?.WithoutBurnIn(problem.Sample);
    }

    /// <summary>Each group's first rows, which the estimator's criterion leaves out.</summary>
    private int[] BurnIns(EstimationProblem problem, Estimate estimate, FittedSeries? series)
    {
        var (model, groups) = (problem.Model, problem.Sample.EachGroup);
        if (Estimator.Estimator.UsesReturnsAlone)
        {
            return new int[groups.Count];
        }

        return estimate.Moments is { } set && model.Parts.Moments.Serves(problem.Sample)
            ? [.. groups.Zip(model.CreateMoments(problem.Sample, set).GroupLengths, (group, counted) => group.Rows.Length - counted)]
            : [.. groups.Select(_ => series?.BurnIn ?? 0)];
    }

    /// <summary>A model with no lags can start on the file's first row, which has a price and no return.</summary>
    private FittedSeries? WithoutFirstReturn(FittedSeries? series) =>
        series is not null && Model.Model.Parts.Lags is not null ? series with { Return = Sample.WithoutFirstReturns(series.Return) } : series;

    private TaskOutput Output(EstimationProblem problem, Estimate estimate, WorkContext context)
    {
        var (model, ok) = (Model.Model, estimate.Status == FitStatus.Ok);
        var series = SeriesOf(problem, estimate);
        var burnIns = BurnIns(problem, estimate, series);
        var derived = DerivedEstimates.Of(Model, problem, estimate, context.Cancellation);
        var subject = new FitResult
        {
            Model = model.Model.Name,
            Estimator = Estimator.Estimator.Name,
            Label = Model.Label,
            EstimatorLabel = Estimator.Label,
            Method = Estimator.Estimator.Method(Estimator.Options),
            Benchmark = IsAdded,
            ObservedSeries = model.Parts.IsMarket ? null : model.Parts.Observed,
            SkippedChecks = ok ? SkippedChecks() : null,
            Sample = Sample.After(problem.Sample, burnIns) with { Detrended = problem.Sample.IsDetrended },
            Conventions = ConventionKeys.ToNames(Sample.Entry.Settings),
            ModelOptions = ResolvedStudy.Options(model.Options),
            EstimatorOptions = ResolvedStudy.Options(estimate.AppliedOptions ?? Estimator.Options),
            Observed = ok && series is not null && problem.Sample is { HasPrice: true, IsPanel: false }
                ? ObservedFit.Of(model, problem.Sample, estimate.Values, series)
                : null,
            Derived = derived.Results.Count > 0 ? derived.Results : null,
            Search = StoredEstimate.NoSearch,
            TuningAndChoices = StoredEstimate.TuningAndChoices(estimate),
        };
        Warning[] warnings =
        [
            .. Sample.Warnings,
            .. ok ? FitWarnings.Of(model.Parameters, estimate).Concat(FitWarnings.OfSettings(problem, estimate)) : [],
            .. ok ? ShortGroups.Of(problem, estimate, burnIns) : [],
            .. estimate.Status == FitStatus.Failed ? [] : IdleSettings.OfFit(Model, Estimator, estimate, IsOnOwnMarket),
            .. series is null ? [] : SeriesWarnings.Of(problem.Sample, series, estimate),
            .. estimate.Warnings,
            .. derived.Warnings,
            .. ok ? LeftOutParameters.Warnings(Model) : [],
        ];
        var fit = StoredEstimate.Store(subject, estimate with { Warnings = warnings, Series = WithoutFirstReturn(series) }, model);
        fit = fit with { Parameters = [.. fit.Parameters.Where(parameter => !Model.LeftOut.ContainsKey(parameter.Name))] };
        fit = Restore(fit) is { } view ? fit with { Warnings = [.. fit.Warnings, .. Check(view, context)] } : fit;

        // Thousands of windows would fill the memory with series that no result shows.
        fit = Sample.IsWindow ? fit.InBrief() : fit;
        return new TaskOutput { Fit = fit, Failure = estimate.Status == FitStatus.Failed ? estimate.Reason ?? "The estimator gave no reason." : null };
    }

    private Dictionary<string, string>? SkippedChecks()
    {
        var skipped = checks.Where(check => Sample.RefuseComponent(check) is not null).DistinctBy(check => check.Name).ToList();
        return skipped.Count == 0 ? null : skipped.ToDictionary(check => check.Name, check => Sample.RefuseComponent(check)!);
    }

    private IEnumerable<Warning> Check(Fit fit, WorkContext context)
    {
        var fitting = checks.Where(check => Sample.RefuseComponent(check) is null).ToList();
        var found = new Warning[fitting.Count][];
        context.For(fitting.Count, index => found[index] = Ask(fitting[index], fit));
        return found.SelectMany(warnings => warnings);
    }

    /// <summary>A check that breaks must not cost the user the fit.</summary>
    private static Warning[] Ask(IFitCheck check, Fit fit)
    {
        try
        {
            Warning[] warnings = [.. check.Check(fit)];
            PluginOutput.Check(warnings);
            return warnings;
        }
        catch (Exception exception)
        {
            return [new(CheckFailed, $"The check '{check.Name}' could not be made. {Describe(exception)}")];
        }
    }
}
