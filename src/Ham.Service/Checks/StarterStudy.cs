using System.Text;
using System.Text.RegularExpressions;

namespace Ham.Service;

internal sealed record Starter(string Study);

/// <summary>Writes a first study for some uploads: each model by its default estimator, on all of the first data file.</summary>
internal sealed partial class StarterStudy(PluginCatalog catalog, JobPlans plans, Planning planning)
{
    private const string Unknown = "prices.csv";

    public Task<Starter> Write(Submission uploads, CancellationToken abandoned) =>
        planning.InTurn(Planning.IsLarge(uploads), stop => new Starter(FirstThatFits(uploads, stop)), abandoned);

    /// <summary>If none fits the data, the first is given, and the check says what is wrong with it.</summary>
    private string FirstThatFits(Submission uploads, CancellationToken stop)
    {
        var file = uploads.Data.FirstOrDefault()?.SentName;
        string? group = null, first = null;
        foreach (var models in ModelChoices(uploads))
        {
            var refusal = Try(Text(file, group, models), uploads, stop);
            if (group is null && refusal is not null && StudyAdvice.ValueFor("group", refusal) is { } advised)
            {
                group = advised;
                refusal = Try(Text(file, group, models), uploads, stop);
            }

            first ??= Text(file, group, models);
            if (refusal is null || file is null)
            {
                return Text(file, group, models);
            }
        }

        return first!;
    }

    /// <summary>The uploaded models. Without any, shipped ones in turn, since the data may have no fundamental or no price.</summary>
    private IEnumerable<List<Fit>> ModelChoices(Submission uploads)
    {
        var own = ModelUploads.Assign(uploads.Uploads);
        var finder = new ModelFinder(catalog, new ModelUploads(own));
        IModel? Find(string name) => finder.Find(new TextNode("", name), new Mistakes())?.Model;

        // A model that is still being written gets the estimator that takes the most kinds.
        Fit FitOf(string name) =>
            new(name, Find(name) is { } model ? ShippedDefaults.EstimatorFor(model, catalog) : ShippedDefaults.SystemEstimator);
        if (own.Count > 0)
        {
            yield return own.ConvertAll(model => FitOf(model.SentName));
            yield break;
        }

        yield return [FitOf(ShippedDefaults.Model)];
        yield return [FitOf(ShippedDefaults.PriceOnlyModel)];
        foreach (var name in catalog.ModelNames.Where(name => Find(name) is { } model && !ModelParts.Of(model).IsMarket))
        {
            yield return [FitOf(name)];
        }
    }

    /// <summary>Why the study cannot run; null if it can.</summary>
    private string? Try(string text, Submission uploads, CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        try
        {
            var (study, files) = plans.Accept(uploads with { Study = uploads.Study with { Content = Encoding.UTF8.GetBytes(text) }, ByName = true });
            plans.Create(study, files, StudyPlan.MaximumTasks, stop);
            return null;
        }
        catch (HamException refusal)
        {
            return refusal.Message;
        }
    }

    private static string Text(string? file, string? group, List<Fit> fits)
    {
        var estimators = fits.Select(fit => fit.Estimator).Distinct().ToList();
        string Entry(Fit fit) => estimators.Count == 1 ? Quoted(fit.Model) : $"{{name: {Quoted(fit.Model)}, estimators: [{fit.Estimator}]}}";
        string[] lines =
        [
            "# A starter study. The manual's 'Studies and commands' lists the other keys.",
            .. file is null ? [] : new[] { $"title: {Quoted($"Estimates on {file}")}" },
            $"data: {{file: {Quoted(file ?? Unknown)}{(group is null ? "" : $", group: {Quoted(group)}")}}}",
            "models:",
            .. fits.Select(fit => $"  - {Entry(fit)}"),
            $"estimators: [{string.Join(", ", estimators)}]",
            $"diagnostics: [{ShippedDefaults.StarterDiagnostic}]",
        ];
        return string.Join('\n', lines) + "\n";
    }

    private static string Quoted(string text) => NeedsNoQuotes().IsMatch(text) && text != "null" ? text : $"'{text.Replace("'", "''")}'";

    [GeneratedRegex(@"^\w([\w ./()-]*[\w)])?\z")]
    private static partial Regex NeedsNoQuotes();

    private sealed record Fit(string Model, string Estimator);
}
