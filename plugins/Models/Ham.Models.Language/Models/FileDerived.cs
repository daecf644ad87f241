namespace Ham.Models.Language;

/// <summary>Some of a file's derived quantities on a sample. One that holds a group's own parameter has a value for each group.</summary>
internal sealed class FileDerived : IDerivedQuantities
{
    private readonly IRows rows;
    private readonly List<(int Output, int Row)> cells = [];

    public FileDerived(CompiledModel model, IReadOnlyList<string> names, Sample sample)
    {
        var equations = model.Equations;
        Node[] values = [.. names.Select(name => equations.Derived[name])];
        if (Dependencies.AreRandom(values))
        {
            throw new HamException("One of them is a mean of a series that missing cells leave unknown.");
        }

        if (sample.Dividend.IsEmpty && Dependencies.Of(values).Any(node => node.Variable == equations.Data.Dividend))
        {
            throw new HamException("One of them reads the dividend, which the data lack.");
        }

        if (!sample.HasPrice && Dependencies.Of(values).Any(node => node.Variable is { Kind: <= VariableKind.Fundamental }))
        {
            throw new HamException("One of them reads a price, which a system's data lack.");
        }

        var quantities = new List<DerivedQuantity>();
        foreach (var (output, name) in names.Index())
        {
            var isByGroup = sample.IsPanel && equations.Graph.DiffersByGroup(values[output]);
            foreach (var group in isByGroup ? sample.Groups : sample.EachGroup.Take(1))
            {
                quantities.Add(isByGroup ? new($"{name}[{group.Name}]") : new(name) { Symbol = equations.File.Derived[name].Symbol });
                cells.Add((output, group.Start));
            }
        }

        Quantities = quantities;
        rows = model.Rows($"derived {string.Join(',', names)}", () => values, sample);
    }

    public IReadOnlyList<DerivedQuantity> Quantities { get; }

    public void Evaluate(ReadOnlySpan<double> theta, Span<double> values)
    {
        rows.Evaluate(theta);
        for (var i = 0; i < cells.Count; i++)
        {
            values[i] = rows[cells[i].Output][cells[i].Row];
        }
    }
}
