namespace Ham.Host;

/// <summary>The steps that every command which runs a study shares.</summary>
internal static class StudyExecution
{
    public static StudyPlan Plan(Study study, Session session)
    {
        var data = DataReader.Read(study.Data);
        session.Note(data.Summary);
        foreach (var note in data.Notes)
        {
            session.Note($"note: {note}");
        }

        var plan = new StudyPlan(study, data, session.Catalog);
        foreach (var task in plan.Tasks.Where(task => task.Refusal is not null))
        {
            Session.Warn($"{task.Title} is refused: {task.Refusal}.");
        }

        return plan;
    }

    public static IReadOnlyDictionary<string, TaskOutput> Run(StudyPlan plan, Session session)
    {
        using var progress = new ProgressLine(plan.Tasks.Count, visible: !Console.IsErrorRedirected && session.Options is { Quiet: false, Verbose: false });
        return session.Runner.Run(plan, session.Options.Threads, (task, _) => progress.Advance(task.Title), session.Interruption);
    }

    public static int RunToFolder(StudyPlan plan, string folder, Session session)
    {
        // An unwritable folder should stop the run before the work, not after it.
        Directory.CreateDirectory(folder);
        var finished = Run(plan, session);
        var results = plan.Assemble(finished);
        AtomicFile.Write(Path.Combine(folder, ResultsFile.Name), ResultsFile.ToBytes(results));
        ReportFolder.Write(folder, ReportFiles.Render(results));
        TerminalReport.Study(session.Output, results);
        var failed = plan.Tasks.Where(task => finished.GetValueOrDefault(task.Id)?.Failure is not null).ToList();
        foreach (var task in failed)
        {
            Console.Error.WriteLine(Names.Printable($"failed: {task.Title}: {finished[task.Id].Failure}"));
        }

        if (!results.Complete)
        {
            Console.Error.WriteLine($"Interrupted with {finished.Count} of {plan.Tasks.Count} tasks finished; they are in {folder}.");
            return ExitStatus.Interrupted;
        }

        session.Note($"Wrote {Path.Combine(folder, ReportFiles.Page)}, with {ResultsFile.Name}, tables and figures beside it.");
        return failed.Count == 0 ? ExitStatus.Done : ExitStatus.SomeFailed;
    }
}
