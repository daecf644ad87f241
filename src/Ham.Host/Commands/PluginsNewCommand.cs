using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;

namespace Ham.Host;

internal sealed class PluginsNewCommand : HamCommand
{
    /// <summary>A type from each assembly that a plugin compiles against and the host supplies.</summary>
    private static readonly Type[] Contracts = [typeof(IComponent), typeof(Numerics.Simd), typeof(IServiceCollection), typeof(Microsoft.Extensions.Logging.ILogger), typeof(MathNet.Numerics.Constants)];

    private readonly Argument<string> kind = new Argument<string>("KIND") { Description = "What the plugin adds: a model of one price, a system of several series, an estimator or a diagnostic" }
        .AcceptOnlyFromAmong("model", "system", "estimator", "diagnostic");
    private readonly Argument<string> name = new("NAME") { Description = "Its name in studies, such as brock-hommes" };
    private readonly Option<string> output = FlagNodes.Text("--out", "DIR", "The project's folder, new or empty (default: NAME)");

    public PluginsNewCommand()
        : base("new", "Write a working plugin project, which builds with the .NET SDK alone.") => Declare(kind, name, output);

    protected override int Execute(ParseResult args, Session session)
    {
        var (pattern, typed) = (args.GetRequiredValue(kind), args.GetRequiredValue(name));
        var role = pattern == "system" ? "model" : pattern;
        var id = string.Concat(typed.Select((letter, i) => letter == '_' ? "-" : char.IsAsciiLetterUpper(letter) && i > 0 && char.IsAsciiLetterLower(typed[i - 1]) ? $"-{letter}" : $"{letter}")).ToLowerInvariant();
        var namesake = session.Catalog.Entries.FirstOrDefault(entry => entry.Kind == role && Names.Fold(entry.Name) == Names.Fold(id));
        if (!ComponentRules.IsName(id) || namesake is { IsShipped: false })
        {
            throw new HamException($"'{Names.Clip(typed)}' cannot name a new {role}: use letters, digits and hyphens, start with a letter, and avoid the names of your other plugins.");
        }

        var folder = args.GetValue(output) ?? id;
        if (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any())
        {
            throw new HamException($"'{folder}' is not empty; choose another --out.");
        }

        static string Pascal(string words) => string.Concat(words.Split('-', StringSplitOptions.RemoveEmptyEntries).Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
        var type = Pascal(id) + Pascal(pattern);
        void Render(string template, string file) => AtomicFile.Write(
            Path.Combine(folder, file),
            File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "templates", template)).Replace("__Type__", type).Replace("__name__", id));
        Render($"{pattern}.cs.txt", $"{type}.cs");
        Render("project.csproj.txt", $"{type}.csproj");
        foreach (var file in Contracts.SelectMany(contract => new[] { contract.Assembly.Location, Path.ChangeExtension(contract.Assembly.Location, ".xml") }).Where(File.Exists))
        {
            AtomicFile.Write(Path.Combine(folder, "lib", Path.GetFileName(file)), File.ReadAllBytes(file), durable: false);
        }

        if (namesake is not null)
        {
            session.Messages.Note($"note: Ham ships the {role} '{namesake.Name}'. Wherever you load your plugin, it is used in its place.");
        }

        session.Output.Line($"Wrote {Path.Combine(folder, type)}.cs and its project. Next:");
        session.Output.Line($"  dotnet build {folder} -c Release");
        session.Output.Line($"  ham plugins check {folder}");
        session.Output.Line(role == "diagnostic" ? $"  ham run STUDY --plugins {folder}      (with {id} under diagnostics)" : $"  ham fit DATA --plugins {folder} --{role} {id}");
        return ExitStatus.Done;
    }
}
