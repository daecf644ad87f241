using System.Text.Json;

namespace Ham.Engine;

/// <summary>Tries any component against the contract. The trusted catalogue supplies a model for an estimator, and a fit for a diagnostic.</summary>
internal sealed class PluginChecks(PluginCatalog trusted, int threads, CancellationToken cancellation)
{
    private WorkContext Context => new(1, threads, cancellation);

    /// <summary>A well-identified market: of the models that can do everything, the one with the fewest parameters.</summary>
    private Trial Market => field ??= Trial.Simulate(trusted.FromPlugins<IModel>()
        .Where(model => ModelParts.Of(model) is { IsMarket: true, Moments.Exists: true, Fitted.Exists: true, Simulator.Exists: true })
        .MinBy(model => (Trial.Configure(model).Parameters.Count, model.NeedsFundamental))!);

    /// <summary>Gives the fits that diagnostics are tried on. Many of them apply to moments alone, and such a fit is quick.</summary>
    private IEstimator MomentEstimator => field ??= trusted.All<IEstimator>()
        .Where(candidate => candidate.Refuse(Market.Problem(candidate)) is null)
        .First(candidate => candidate.Estimate(Market.Problem(candidate) with { Starts = 1 }, Context).Moments is not null);

    public IEnumerable<CheckResult> Run(IComponent component) => component switch
    {
        IModel model => new ModelChecks(model, isFromFile: trusted.CompilerOf(model) is not null, trusted.All<IEstimator>(), Context).Run(),
        IEstimator estimator => Estimator(estimator),
        IModelLanguage language => [CheckResult.Of("refuses text that is no model", () => AcceptsNoise(language))],
        IAlignment alignment => new AlignmentChecks(alignment).Run(),
        _ => Diagnostic(component),
    };

    private static string? AcceptsNoise(IModelLanguage language)
    {
        try
        {
            language.Compile(new ModelSource($"noise{language.Extension}", ")\u0001 ]] ? ("));
            return "it compiled a line of noise; throw a HamException that says where the mistake is";
        }
        catch (HamException)
        {
            return null;
        }
    }

    private IEnumerable<CheckResult> Estimator(IEstimator estimator)
    {
        var problem = Market.Problem(estimator);
        var refusal = estimator.Refuse(problem) is { } reason ? $"it refuses model '{Market.Model.Model.Name}': {reason}" : null;
        double[] Values(int starts, int threadCount) => [.. estimator.Estimate(problem with { Starts = starts }, new WorkContext(1, threadCount, cancellation)).Values];
        string? Malformed()
        {
            var estimate = estimator.Estimate(problem with { Starts = 10 }, Context);
            PluginOutput.Check(estimate, estimator.Name, problem.Model.Parameters);
            return estimate.Status != FitStatus.Ok ? $"it gave no estimate: {estimate.Reason}" : estimate.Covariance.Where((row, j) => row[j] < 0).Any() ? "it gave a negative variance" : null;
        }

        yield return CheckResult.Of("well-formed, and within the bounds", Malformed, refusal);
        yield return CheckResult.Of(
            "deterministic", () => Values(10, 1).SequenceEqual(Values(10, 2)) ? null : "one and two threads gave different estimates; draw only from the context's Random, and store results by index", refusal);
        yield return CheckResult.Of("safe across threads", () => SharedState.Find(estimator, turn => Values(2 + turn, 1)), refusal);
        yield return CheckResult.Of("parameters recovered", () => Market.Miss(estimator, estimator.Estimate(problem, Context), Context), refusal);
    }

    private IEnumerable<CheckResult> Diagnostic(IComponent component)
    {
        var estimator = MomentEstimator;
        var benchmarks = new BenchmarkBinder(trusted, starts: 1);
        byte[] Output(int turn, int threadCount)
        {
            var entry = new SampleEntry("", "check", null, new DateBound(default, Market.Market!.Dates[300 - (20 * turn)], Frequency.Daily), new(Conventions.Stated, Detrend: false))
            {
                Models = [new("", Market.Model.Model.Name, Market.Model)],
                Estimators = [new(estimator.Name, estimator, new OptionValues(estimator.Options), 10)],
                Diagnostics = component is IDiagnostic diagnostic ? [new("", component.Name, diagnostic, new OptionValues(component.Options), [], [])] : [],
            };
            entry = benchmarks.AddTo(entry);
            entry = component is IWindowDiagnostic ? entry with { Windows = new WindowSpec(Rolling: true, 150, 30) } : entry;
            SampleEntry[] samples = component is IWindowComparison and not IWindowDiagnostic
                ? [entry, entry with { Name = "windows", Windows = new WindowSpec(Rolling: true, 150, 100) }]
                : [entry];
            var planner = new TaskPlanner(new Study(new DataSpec(""), samples, 1), component is IFitCheck check ? [check] : [], StudyPlan.MaximumTasks);
            planner.Plan(Market.Market);
            var (finished, context) = (new Dictionary<string, TaskOutput>(), new WorkContext(1, threadCount, cancellation));
            foreach (var task in planner.Tasks)
            {
                var output = finished[task.Id] = task.Run(finished, context);
                if ((output.Failure ?? output.Fit?.Warnings.FirstOrDefault(warning => warning.Code == FitTask.CheckFailed)?.Message) is { } failure)
                {
                    throw new HamException(failure);
                }
            }

            return [.. finished.Values.SelectMany(output => JsonSerializer.SerializeToUtf8Bytes(output, ResultJson.Format.TaskOutput))];
        }

        yield return CheckResult.Of("runs, with well-formed output", () => Output(0, threads).Length > 0 ? null : "it gave nothing");
        yield return CheckResult.Of("deterministic", () => Output(0, 1).SequenceEqual(Output(0, 2)) ? null : "one and two threads gave different findings; draw only from the context's Random");
        yield return CheckResult.Of("safe across threads", () => SharedState.Find(component, turn => Output(turn, 1)));
    }
}
