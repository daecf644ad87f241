namespace Ham.Engine;

/// <summary>Saved fits as the finished tasks of a plan, and the plan's diagnostics as additions to the saved results.</summary>
internal sealed class SavedFits
{
    /// <summary>Of a series' largest value. Another processor or release may round otherwise.</summary>
    private const double Rounding = 1e-6;

    private readonly SavedFile saved;
    private readonly StudyPlan plan;
    private readonly List<string> lacks = [];

    /// <exception cref="HamException">A fit is missing, or is not one of this model on these rows.</exception>
    public SavedFits(SavedFile saved, StudyPlan plan)
    {
        (this.saved, this.plan) = (saved, plan);
        var fits = saved.Results.Fits.ToLookup(fit => (fit.Sample.Name, fit.Label, fit.EstimatorLabel));
        foreach (var task in plan.Tasks.OfType<FitTask>())
        {
            if (fits[(task.Sample.Info.Name, task.Model.Label, task.Estimator.Label)].FirstOrDefault() is { } fit)
            {
                Finished[task.Id] = new TaskOutput { Fit = fit.Status == FitStatus.Ok ? Verified(task, fit) : fit };
            }
            else if (!task.IsAdded)
            {
                throw new HamException($"{saved.Path} lacks the fit {task.Title}. If its run was stopped, the same 'ham run' finishes it.");
            }
        }
    }

    public Dictionary<string, TaskOutput> Finished { get; } = [];

    /// <summary>What was not saved, and how that shows in a diagnostic.</summary>
    public IEnumerable<string> Lacks => lacks.Distinct();

    /// <summary>The saved results as they were, with the diagnostics that have finished and any benchmarks that those asked for.</summary>
    public StudyResults Add(IReadOnlyDictionary<string, TaskOutput> finished)
    {
        var before = saved.Results;
        var outputs = plan.Tasks.Where(task => !Finished.ContainsKey(task.Id)).Select(task => finished[task.Id]).ToList();
        var diagnostics = outputs.Select(output => output.Diagnostic).OfType<DiagnosticResult>().ToList();
        var labels = diagnostics.Select(result => result.Label).ToHashSet();
        var benchmarks = plan.Tasks.OfType<FitTask>().Where(task => !Finished.ContainsKey(task.Id));
        var plugins = saved.IsLoneFit ? before.Provenance.Plugins : before.Provenance.Plugins.Union(plan.Provenance.Plugins);
        return before with
        {
            Provenance = before.Provenance with { Study = SavedStudy.Extend(before.Provenance.Study, plan.Study), Plugins = [.. plugins] },
            Fits = [.. before.Fits, .. benchmarks.Select(task => OnSavedRows(task, finished[task.Id].Fit!))],
            Rankings = [.. before.Rankings.Where(ranking => !labels.Contains(ranking.Diagnostic)), .. outputs.Select(output => output.Ranking).OfType<RankingResult>()],
            Diagnostics = [.. before.Diagnostics.Where(result => !labels.Contains(result.Label)), .. diagnostics],
        };
    }

    private FitResult Verified(FitTask task, FitResult stored)
    {
        var (model, own) = (task.Model.Model, task.Sample.Lengths());
        var names = stored.Parameters.Where(parameter => !parameter.Fixed).Select(parameter => parameter.Name);
        if (!names.SequenceEqual(model.Parameters.Select(parameter => parameter.Name)))
        {
            throw Mismatch(task, "its parameters are not the saved ones");
        }

        var shown = SavedLengths(task) ?? own;
        if (task.Sample.Info.To != stored.Sample.To || shown.Length != own.Length || (stored.Series?.Return.Count ?? shown.Sum()) != shown.Sum())
        {
            throw Mismatch(task, "its rows are not the saved ones");
        }

        var fit = stored.Move(shown, own);
        var computed = task.Restore(fit with { Series = null })!.Series;
        if (computed is not null && fit.Series is not null && !Agree(computed, fit.Series))
        {
            throw Mismatch(task, "at the saved estimate it no longer gives the saved fitted values");
        }

        if (fit is { IsPosterior: true, Draws: null or { Values.Count: 0 } })
        {
            lacks.Add($"{saved.Path} lacks the 'draws' of {task.Label}, so any band is from a normal law with the posterior's mean and covariance.");
        }

        if (computed is null && fit is { Series: null, Likelihood: not null })
        {
            lacks.Add($"{saved.Path} lacks the filtered 'series' of {task.Label}, so a diagnostic that compares fitted values passes over it.");
        }

        return fit;
    }

    private HamException Mismatch(FitTask task, string how) => new($"The model of {task.Title} is not that of {saved.Path}: {how}. Fit again.");

    private FitResult OnSavedRows(FitTask task, FitResult fit) => SavedLengths(task) is { } shown ? fit.Move(task.Sample.Lengths(), shown) : fit.InBrief();

    /// <summary>The rows of each group on which the results hold a sample's series; null if they hold none.</summary>
    private int[]? SavedLengths(FitTask task) => saved.Results.Samples.FirstOrDefault(sample => sample.Name == task.Sample.Info.Name) is { } series
        ? series.Groups?.Select(group => group.Rows).ToArray() ?? [series.Days.Count]
        : null;

    private static bool Agree(FittedSeries computed, FittedSeries stored) =>
        Agree(computed.Return, stored.Return) && computed.Equations.Zip(stored.Equations).All(pair => Agree(pair.First.Expected, pair.Second.Expected));

    private static bool Agree(IReadOnlyList<double> computed, IReadOnlyList<double> stored)
    {
        var tolerance = Rounding * stored.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        return !computed.Zip(stored).Any(pair => double.IsFinite(pair.First) && Math.Abs(pair.First - pair.Second) > tolerance);
    }
}
