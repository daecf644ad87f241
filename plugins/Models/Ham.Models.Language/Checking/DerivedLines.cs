namespace Ham.Models.Language;

/// <summary>Translates a file's <c>derived</c> lines. They may use each other and any definition, and no other line may use them.</summary>
internal sealed class DerivedLines(Declarations file, Translator translator, Mistakes mistakes)
{
    public Dictionary<string, Node> Translate()
    {
        var values = new Dictionary<string, Node>();
        foreach (var line in Walk.InputsFirst(file.Derived.Values, Used, ReportCycle))
        {
            values[line.Name] = translator.Translate(line.Value);
            if (!IsTaken(line.Name))
            {
                translator.Define(line.Name, values[line.Name]);
            }
        }

        return values;
    }

    /// <summary>Call it once the states are resolved, since only then is it known what they depend on.</summary>
    public void Check(IReadOnlyDictionary<string, Node> values, Rules rules)
    {
        foreach (var line in file.Derived.Values.Where(line => !rules.IsUnknown(values[line.Name])))
        {
            var value = values[line.Name];
            if (file.Names.GetValueOrDefault(line.Name) is ParameterStatement or EquationStatement { Index: not null })
            {
                mistakes.Add(line.Place, $"'{line.Name}' already names a parameter or an array. Give the derived quantity a name of its own.");
            }
            else if (Dependencies.Of([value]).FirstOrDefault(Dependencies.IsShock) is { } shock)
            {
                mistakes.Add(line.Value.Place, $"a derived quantity must follow from the parameters and the data, and this depends on the hidden variable {shock.Variable!.Name}.");
            }
            else if (value.IsSeries)
            {
                mistakes.Add(line.Value.Place, "a derived quantity is one number, and this changes from row to row. Take its mean(...) or sd(...).");
            }
        }
    }

    /// <summary>A line may report a definition under its own name, as in <c>derived R = R</c>.</summary>
    private bool IsTaken(string name) => file.Names.ContainsKey(name) || file.IsReserved(name);

    private IReadOnlyList<DerivedStatement> Used(DerivedStatement line) =>
    [
        .. Mentions.In(line.Value).Where(mention => !IsTaken(mention.Name))
            .Select(mention => file.Derived.GetValueOrDefault(mention.Name)).OfType<DerivedStatement>().Distinct(),
    ];

    private void ReportCycle(IEnumerable<DerivedStatement> cycle)
    {
        var lines = cycle.ToList();
        mistakes.Add(lines[0].Place, $"'{lines[0].Name}' is derived from itself: {string.Join(" → ", lines.Append(lines[0]).Select(line => line.Name))}.");
        file.Excused.UnionWith(lines.Select(line => line.Name));
    }
}
