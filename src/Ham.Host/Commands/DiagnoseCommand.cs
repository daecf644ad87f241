using System.CommandLine;

namespace Ham.Host;

internal sealed class DiagnoseCommand : HamCommand
{
    private readonly Argument<string> results = new("RESULTS") { Description = "A study's results.json, or the JSON of a fit" };
    private readonly Argument<string[]> names = new("NAME") { Description = "Diagnostics from 'ham plugins list'", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string[]> set = new("--set") { HelpName = "NAME.OPTION=VALUE", Description = "An option of a diagnostic; may be repeated" };
    private readonly Option<string> file = FlagNodes.Text("--data", "FILE", "The data that were fitted. A fit's JSON needs it, with the fit's flags for reading it");
    private readonly Option<bool> json = new("--json") { Description = "Print the results as JSON" };
    private readonly Option<string> output = FlagNodes.Text("--out", "DIR", "Write the results and their report to this folder, and leave RESULTS as it is");
    private readonly DataFlags reading = new();

    public DiagnoseCommand()
        : base("diagnose", "Add diagnostics to saved results, without estimating them again.") =>
        Declare([results, names, set, file, json, output, .. reading.Symbols.OfType<Option>()]);

    protected override int Execute(ParseResult args, Session session)
    {
        var saved = SavedFile.Read(args.GetRequiredValue(results));
        var asked = new DiagnosticFlags(names.Name, args.GetRequiredValue(names), session.Catalog, choosesFits: true);
        foreach (var pair in FlagNodes.Pairs(args, set))
        {
            ModelFlags.Assign(pair, this, asked.Owners);
        }

        var (study, data) = saved.IsLoneFit ? BindFit(args, saved, asked, session) : BindStudy(args, saved, asked, session);
        var plan = new StudyPlan(study, data, session.Catalog, cancellation: session.Interruption);
        var fits = new SavedFits(saved, plan);
        RequireWork(plan);
        foreach (var lack in fits.Lacks)
        {
            session.Messages.Warn($"not-saved: {lack}");
        }

        var folder = args.GetValue(output);
        if (folder is not null)
        {
            OutputFolder.Try(folder);
        }

        var finished = StudyExecution.Run(plan, session, fits.Finished);
        session.Interruption.ThrowIfCancellationRequested();
        var diagnosed = fits.Add(finished);
        var added = StudyExecution.Diagnostics(plan, finished);
        Action print = args.GetValue(json) ? () => session.Print(saved.TextWith(diagnosed)) : () => DiagnosticReport.Write(session.Output, added);
        if (folder is null)
        {
            print();
            WriteInPlace(saved, diagnosed, session);
        }
        else
        {
            var wholeStudy = saved.IsLoneFit ? AsStudy(diagnosed, plan, finished) : diagnosed;
            OutputFolder.WriteAndPrint(folder, wholeStudy, session.Options.Threads, print);
            session.Messages.Note($"Wrote {Path.Combine(folder, ReportFiles.Page)}, with {ResultsFile.Name}, tables and figures beside it.");
        }

        return added.Exists(result => result.Status == DiagnosticStatus.Failed) ? ExitStatus.SomeFailed : ExitStatus.Done;
    }

    /// <summary>A mistyped option should leave no skipped entry in the user's results.</summary>
    private static void RequireWork(StudyPlan plan)
    {
        var mistakes = new Mistakes();
        var tasks = plan.Tasks.OfType<DiagnosticTask>().ToList();
        foreach (var task in tasks.TrueForAll(task => task.Refusal is not null) ? tasks : [])
        {
            mistakes.Add("", $"{task.Title} is refused: {task.Refusal}.");
        }

        mistakes.ThrowIfAny();
    }

    private static void WriteInPlace(SavedFile saved, StudyResults diagnosed, Session session)
    {
        AtomicFile.Write(saved.Path, saved.TextWith(diagnosed));
        var folder = Path.GetDirectoryName(Path.GetFullPath(saved.Path))!;

        // Under another name the file is a copy, and a report beside it is of other results.
        var hasReport = !saved.IsLoneFit && Path.GetFileName(saved.Path) == ResultsFile.Name;
        if (hasReport)
        {
            ReportFolder.Write(folder, ReportFiles.Render(diagnosed, session.Options.Threads));
        }

        session.Messages.Note($"Added to {saved.Path}{(hasReport ? ", and to the report beside it" : "")}.");
    }

    /// <summary>A report needs the sample's series, which a lone fit does not hold.</summary>
    private static StudyResults AsStudy(StudyResults diagnosed, StudyPlan plan, IReadOnlyDictionary<string, TaskOutput> finished)
    {
        var outputs = finished.ToDictionary();
        foreach (var task in plan.Tasks.OfType<FitTask>())
        {
            var fit = finished[task.Id].Fit!;
            outputs[task.Id] = new TaskOutput { Fit = fit.With(origin: null, [], []) with { Series = task.Restore(fit)?.Series } };
        }

        var whole = plan.Assemble(outputs);
        var study = diagnosed.Provenance.Study.DeepClone().AsObject();
        study["data"] = whole.Provenance.Study["data"]!.DeepClone();
        return whole with { Provenance = whole.Provenance with { Study = study }, Diagnostics = diagnosed.Diagnostics, Rankings = diagnosed.Rankings };
    }

    private (Study, MarketData) BindFit(ParseResult args, SavedFile saved, DiagnosticFlags asked, Session session)
    {
        var origin = saved.Origin ?? throw new HamException(
            $"{saved.Path} lacks 'origin', the record of a fit's model and data, which earlier releases did not print. "
            + $"Diagnose the {ResultsFile.Name} that its --out wrote, or fit again.");
        var path = args.GetValue(file) ?? throw new HamException(
            $"{saved.Path} is a fit's JSON, which names no file. Give the data with {file.Name} FILE, and the fit's flags for reading them, such as --group.");
        var study = SavedStudy.Bind(saved, asked.ToNode(), reading.ToNode(args, path), session.Catalog);
        var data = DataReader.Read(study.DataToRead());
        return FitOrigin.Hash(data) == origin.DataSha256 ? (study, data) : throw new HamException(
            $"These are not the data of {saved.Path}: some date or number differs. Ham read {data.Summary}.\n"
            + "Give the file that was fitted, with the fit's flags for reading it, such as --price or --group.");
    }

    private (Study, MarketData) BindStudy(ParseResult args, SavedFile saved, DiagnosticFlags asked, Session session)
    {
        if (saved.Results.Fits.Count == 0)
        {
            throw new HamException($"{saved.Path} has no fit to diagnose.");
        }

        var mistakes = new Mistakes();
        var given = DataBinder.Bind(reading.ToNode(args, args.GetValue(file) ?? ""), file.Name, required: false, mistakes);
        var study = SavedStudy.Bind(saved, asked.ToNode(), data: null, session.Catalog);
        foreach (var (key, _) in given.Settings.Where(setting => !setting.Key.EndsWith("-file", StringComparison.Ordinal) && study.Data[setting.Key] != setting.Value))
        {
            mistakes.Add($"--{key}", $"{saved.Path} records how its data were read, and this differs. Leave the flag out.");
        }

        mistakes.ThrowIfAny();
        study = study with { Data = new SavedData(saved, given).Locate(study.Data) };
        return (study, DataReader.Read(study.DataToRead()));
    }
}
