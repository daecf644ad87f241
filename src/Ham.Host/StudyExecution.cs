namespace Ham.Host;

internal delegate void ResultPrinter(StudyResults results, IReadOnlyDictionary<string, TaskOutput> finished);

/// <summary>The steps that every command which runs a study shares.</summary>
internal static class StudyExecution
{
    private const int FailuresShown = 20;

    public static StudyPlan Plan(Study study, Session session) => Plan(study, study.MonteCarlo is null ? DataReader.Read(study.DataToRead()) : null, session);

    public static StudyPlan Plan(Study study, MarketData? data, Session session)
    {
        session.Messages.Note(study.Notes);
        foreach (var line in data is null ? [] : data.Notes.Select(note => $"note: {note}").Prepend(data.Summary))
        {
            session.Messages.Note(line);
        }

        var plan = new StudyPlan(study, data, session.Catalog, cancellation: session.Interruption);
        foreach (var task in plan.Tasks.Where(task => task.Refusal is not null).Take(FailuresShown))
        {
            session.Messages.Warn($"{task.Title} is refused: {task.Refusal}.");
        }

        return plan;
    }

    public static IReadOnlyDictionary<string, TaskOutput> Run(StudyPlan plan, Session session, TaskFolder? folder = null, bool fresh = false)
    {
        var kept = fresh || folder is null ? [] : folder.Load();
        if (kept.Count > 0)
        {
            session.Messages.Note($"Resuming: {kept.Count} of {plan.Tasks.Count} tasks are already done.");
        }

        return Run(plan, session, kept, folder);
    }

    /// <summary>Runs the tasks that are not among those <paramref name="kept"/>.</summary>
    public static IReadOnlyDictionary<string, TaskOutput> Run(StudyPlan plan, Session session, Dictionary<string, TaskOutput> kept, TaskFolder? folder = null)
    {
        using var progress = session.Messages.StartProgress(plan.Tasks.Count - kept.Count);
        var unkept = 0;
        void OnFinished(StudyTask task, TaskOutput output)
        {
            try
            {
                folder?.Keep(task, output);
            }
            catch (HamException exception)
            {
                // The output is still in memory, and the disk may have room again by the end.
                if (Interlocked.Increment(ref unkept) == 1)
                {
                    session.Messages.Warn($"{exception.Message} The work goes on, but cannot be resumed from here.");
                }
            }

            progress.Advance(task.Title, task.Id);
        }

        void OnProgress(StudyTask task, double share) => progress.Report(task.Title, task.Id, share);
        return session.Runner.Run(plan, session.Options.Threads, OnFinished, session.Interruption, kept, OnProgress);
    }

    public static List<DiagnosticResult> Diagnostics(StudyPlan plan, IReadOnlyDictionary<string, TaskOutput> finished) =>
        [.. plan.Tasks.Select(task => finished.GetValueOrDefault(task.Id)?.Diagnostic).OfType<DiagnosticResult>()];

    /// <summary>Runs the plan, writes everything to <paramref name="folder"/> if there is one, prints the results, and gives the exit status.</summary>
    public static int Complete(StudyPlan plan, string? folder, Session session, bool fresh = false, ResultPrinter? print = null)
    {
        if (folder is not null)
        {
            OutputFolder.Try(folder);
        }

        var tasks = folder is null ? null : new TaskFolder(Path.GetFullPath(folder), plan);
        var finished = Run(plan, session, tasks, fresh);
        var results = plan.Assemble(finished);
        print ??= (all, _) => TerminalReport.Study(session.Output, all);
        if (folder is not null && finished.Count > 0)
        {
            OutputFolder.WriteAndPrint(folder, results, session.Options.Threads, () => print(results, finished));
            tasks!.RemoveOthers();
        }
        else
        {
            print(results, finished);
        }

        var failed = plan.Tasks.Where(task => finished.GetValueOrDefault(task.Id)?.Failure is not null).ToList();
        foreach (var task in failed.Take(FailuresShown))
        {
            Console.Error.WriteLine(Names.Printable($"failed: {task.Title}: {finished[task.Id].Failure}"));
        }

        if (!results.Complete)
        {
            Console.Error.WriteLine($"Interrupted with {finished.Count} of {plan.Tasks.Count} tasks finished.{(folder is null ? "" : $" They are in {folder}, and the same command does the rest.")}");
            return ExitStatus.Interrupted;
        }

        if (folder is not null)
        {
            session.Messages.Note($"Wrote {Path.Combine(folder, ReportFiles.Page)}, with {ResultsFile.Name}, tables and figures beside it.");
        }

        return failed.Count == 0 && results.MonteCarlo.All(result => result.Failed < result.Replications) ? ExitStatus.Done : ExitStatus.SomeFailed;
    }
}
