namespace Ham.Engine;

/// <summary>One diagnostic on a sample, on one of its fits, or on one model's fits over its windows.</summary>
internal sealed class DiagnosticTask : StudyTask
{
    private readonly DiagnosticEntry entry;
    private readonly string sample;
    private readonly FitTask? subject;
    private readonly IReadOnlyList<FitTask> fits;
    private readonly string identity;
    private readonly Func<IReadOnlyList<Fit?>, WorkContext, Findings> run;

    private DiagnosticTask(DiagnosticEntry entry, string sample, FitTask? subject, IReadOnlyList<FitTask> fits, string identity, Func<IReadOnlyList<Fit?>, WorkContext, Findings> run) =>
        (this.entry, this.sample, this.subject, this.fits, this.identity, this.run) = (entry, sample, subject, fits, identity, run);

    public override string Id => subject is null
        ? MakeId("diagnostic", sample, entry.Label)
        : MakeId("diagnostic", sample, entry.Label, subject.Model.Label, subject.Estimator.Label);

    public override string Title => subject is null ? $"{entry.Label} on {sample}" : $"{entry.Label} of {subject.Label} on {sample}";

    public override IReadOnlyList<StudyTask> Needs => fits;

    /// <summary>Set where the diagnostic is handed its benchmarks.</summary>
    private BenchmarkFits? Benchmarks { get; init; }

    /// <summary>The tasks that a diagnostic has on a sample.</summary>
    public static IEnumerable<DiagnosticTask> For(DiagnosticEntry entry, PlannedSample sample, IReadOnlyList<FitTask> allFits, BenchmarkFits benchmarks)
    {
        var fits = allFits.Where(fit => IsChosen(entry, fit)).ToList();
        if (entry.Diagnostic is ISampleDiagnostic && sample.RefuseComponent(entry.Diagnostic) is { } unsuited)
        {
            yield return Refused(entry, sample.Info.Name, unsuited);
        }
        else if (entry.Diagnostic is ISampleDiagnostic onSample)
        {
            var seen = WithBenchmarks(entry, allFits);
            Findings RunOnSample(IReadOnlyList<Fit?> found, WorkContext context)
            {
                var aligned = found.Zip(seen, (fit, task) => fit is null ? null : fit with { Series = fit.Series?.Move(task.Sample, sample) });
                return onSample.Run(sample.Sample, [.. aligned.OfType<Fit>()], entry.Options, context);
            }

            var span = MakeId(sample.Info.From, sample.Info.To);
            yield return new(entry, sample.Info.Name, null, seen, span, RunOnSample) { Benchmarks = benchmarks };
        }

        foreach (var fit in entry.Diagnostic is IFitDiagnostic ? fits : [])
        {
            var onFit = (IFitDiagnostic)entry.Diagnostic;
            var refusal = fit.Refusal is null
                ? fit.Sample.RefuseComponent(onFit) ?? AskRefusal(() => onFit.Refuse(fit.Problem, entry.Options))
                : null;
            Findings Run(IReadOnlyList<Fit?> found, WorkContext context) =>
                refusal is null && found is [{ } only] ? onFit.Run(only, entry.Options, context) : new() { NotApplicable = $"Refused: {refusal ?? "the fit has no estimate"}." };
            yield return new(entry, sample.Info.Name, fit, [fit], fit.Identity, Run) { Refusal = refusal };
        }
    }

    public static IEnumerable<DiagnosticTask> ForWindows(DiagnosticEntry entry, string sample, IEnumerable<FitTask> allFits) => allFits
        .Where(fit => entry.Diagnostic is IWindowDiagnostic && IsChosen(entry, fit)).GroupBy(fit => fit.Label).Select(group => group.ToList())
        .Select(fits => fits[0].Sample.RefuseComponent(entry.Diagnostic) is { } unsuited
            ? Refused(entry, sample, unsuited, fits[0])
            : new DiagnosticTask(entry, sample, fits[0], fits, fits[0].Identity, (found, context) =>
                ((IWindowDiagnostic)entry.Diagnostic).Run(Windows(fits, found), entry.Options, context)));

    /// <summary>The one task of a diagnostic that compares the models over a sample's windows; none for any other.</summary>
    public static IEnumerable<DiagnosticTask> AcrossWindows(DiagnosticEntry entry, string sample, IReadOnlyList<FitTask> allFits, BenchmarkFits benchmarks)
    {
        if (entry.Diagnostic is not IWindowComparison comparison)
        {
            yield break;
        }

        if (allFits is [var first, ..] && first.Shared.RefuseComponent(comparison) is { } unsuited)
        {
            yield return Refused(entry, sample, unsuited);
            yield break;
        }

        var fits = WithBenchmarks(entry, allFits);
        Findings Run(IReadOnlyList<Fit?> found, WorkContext context)
        {
            IReadOnlyList<Window> WindowsAt(List<int> places) =>
                Windows(places.ConvertAll(place => fits[place]), new ComputedList<Fit?>(places.Count, index => found[places[index]]));
            var byFit = Enumerable.Range(0, fits.Count).GroupBy(place => (fits[place].Model.Label, fits[place].Estimator.Label));
            return comparison.Compare([.. byFit.Select(places => WindowsAt([.. places]))], entry.Options, context);
        }

        yield return new(entry, sample, null, fits, "windows", Run) { Benchmarks = benchmarks };
    }

    public static DiagnosticTask Refused(DiagnosticEntry entry, string sample, string refusal, FitTask? subject = null) =>
        new(entry, sample, subject, [], "", (_, _) => new Findings { NotApplicable = $"Refused: {refusal}." }) { Refusal = refusal };

    public override TaskOutput Fail(string reason) => Output(DiagnosticStatus.Failed, reason, new Findings()) with { Failure = reason };

    protected override TaskOutput Compute(IReadOnlyDictionary<string, TaskOutput> finished, WorkContext context)
    {
        var found = new ComputedList<Fit?>(fits.Count, index => fits[index].Restore(finished[fits[index].Id].Fit!));
        var findings = run(found, context.Part(identity).Part(entry.Diagnostic.Name).Watched(context.Report));
        PluginOutput.Check(findings);
        var absences = Benchmarks?.Absences(entry, fits, finished) ?? [];
        findings = findings with { Warnings = [.. findings.Warnings, .. absences, .. IdleSettings.OfDiagnostic(entry)] };
        return Output(findings.NotApplicable is null ? DiagnosticStatus.Ok : DiagnosticStatus.Skipped, findings.NotApplicable, findings);
    }

    private static bool IsChosen(DiagnosticEntry entry, FitTask fit) => !fit.IsAdded && entry.Covers(fit.Model, fit.Estimator);

    /// <summary>In a sample that mixes markets and systems, a diagnostic of one price sees the markets alone.</summary>
    private static List<FitTask> WithBenchmarks(DiagnosticEntry entry, IEnumerable<FitTask> fits) =>
        [.. fits.Where(fit => (IsChosen(entry, fit) || entry.Benchmarks.Any(fit.Is)) && fit.Sample.RefuseComponent(entry.Diagnostic) is null)];

    private static ComputedList<Window> Windows(List<FitTask> tasks, IReadOnlyList<Fit?> fits) => new(tasks.Count, index =>
    {
        var sample = tasks[index].Sample.Sample;
        return new Window(sample, fits[index], tasks[index].Sample.Continue(sample));
    });

    private TaskOutput Output(DiagnosticStatus status, string? reason, Findings findings) => new()
    {
        Ranking = findings.Ranking is { } ranking && subject is null
            ? new RankingResult(sample, entry.Label, ranking.OutOfSample, ranking.Rows, ranking.Models, ranking.Pairs)
            : null,
        Diagnostic = new DiagnosticResult(entry.Diagnostic.Name, entry.Label, sample, subject?.Model.Label, subject?.Estimator.Label, status, reason)
        {
            Answer = findings.Answer,
            Tables = findings.Tables,
            Figures = findings.Figures,
            Warnings = findings.Warnings,
        },
    };
}
