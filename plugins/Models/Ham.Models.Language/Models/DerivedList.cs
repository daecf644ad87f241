namespace Ham.Models.Language;

/// <summary>
/// Derived quantities that are given apart from any file. They are read as the first lines of one: of the model's own file,
/// or of a small one that declares what a plugin's model has.
/// </summary>
internal sealed class DerivedList
{
    private readonly string[] lines, names;
    private readonly HashSet<string> words;
    private readonly List<List<Token>> tokens;

    public DerivedList(IReadOnlyList<string> definitions)
    {
        lines = [.. definitions.Select(definition => $"derived {definition.ReplaceLineEndings(" ")}")];
        tokens = lines.Select((line, index) => Lexer.Read(line, index + 1)).ToList();
        names = [.. tokens.Select(line => line.ElementAtOrDefault(1)?.Text ?? "")];
        words = [.. tokens.SelectMany(line => line).Select(token => token.Text)];
    }

    public static ModelFile Compile(string[] lines) => new(new ModelSource("derived", string.Join('\n', lines)), Kernel.NativeWidth);

    public Func<Sample, IDerivedQuantities> InFile(ModelFile own, OptionValues options)
    {
        if (Array.Find(names, own.Declarations.Derived.ContainsKey) is { } repeated)
        {
            throw new HamException($"the model's file already derives '{repeated}'; choose another name.");
        }

        RefuseOneGroup(own.With(options).Parameters);
        var file = Compile([.. lines, .. own.Lines]);
        return sample => new FileDerived(file.On(sample, options), names, sample);
    }

    public Func<Sample, IDerivedQuantities> OfPlugin(IModel model, OptionValues options)
    {
        RefuseOneGroup(model.GetParameters(options));
        return new PluginFile(lines, names, words, model, options).On;
    }

    /// <summary>Results name a group's value as in level[IBM], which the parser would take for a faulty lag.</summary>
    private void RefuseOneGroup(IReadOnlyList<Parameter> parameters)
    {
        // With a blank on each side of every token, a search finds whole names only.
        static string Spaced(IEnumerable<Token> line) => $" {string.Join(' ', line.Select(token => token.Text))} ";
        var text = Spaced(tokens.SelectMany(line => line));
        if (parameters.FirstOrDefault(parameter => parameter.ByGroup && text.Contains(Spaced(Lexer.Read($"{parameter.Name}[", 1)))) is { } picked)
        {
            throw new HamException($"one group's {picked.Name} cannot be picked out here. Write {picked.Name} alone, and each group gets a value of the quantity.");
        }
    }
}
