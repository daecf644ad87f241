namespace Ham.Models.Language;

/// <summary>Where an index may stand on a line's left side, and how large arrays may be.</summary>
internal static class IndexRules
{
    public static void CheckLeftSides(Declarations file, Mistakes mistakes)
    {
        var indices = file.Named<IndexStatement>().Select(index => index.Name).ToList();
        foreach (var line in file.All<NamedStatement>())
        {
            var declared = file.Names.GetValueOrDefault(line.Name);
            var own = declared?.Index?.Name;
            if (line.Index is { } index && !indices.Contains(index.Name) && !file.Excused.Contains(index.Name))
            {
                mistakes.Add(index.Place, IndexMessages.NoSuchIndex(line.Name, index.Name));
            }
            else if (line is EquationStatement equation && (file.Explained.Contains(equation) || file.DataLaws.ContainsValue(equation)))
            {
                if ((line.Index ?? declared?.Index) is not null)
                {
                    mistakes.Add(line.Place, IndexMessages.DataHasNoIndex(line.Name));
                }
            }
            else if (declared is not null && line.Index?.Name != own && (line is InitialStatement || (line is OutputStatement && line.Index is not null)))
            {
                mistakes.Add(line.Place, own is null ? IndexMessages.HasNoIndex(line.Name) : IndexMessages.NeedsIndex(line.Name, own));
            }
        }
    }

    /// <exception cref="Mistake">A period costs too many operations, or keeps too many numbers.</exception>
    public static void RequireSmall(IEnumerable<Node> roots)
    {
        var (operations, kept) = (0L, 0L);
        var lags = new Dictionary<Variable, int>();
        foreach (var node in Dependencies.Of(roots).Where(node => node.WorksOver is not null).OrderBy(node => node.Place.Line))
        {
            operations += node.Inputs.Length > 0 ? node.WorksOver!.Length : 0;
            if (node.IsState && node.Lag > lags.GetValueOrDefault(node.Variable!))
            {
                kept += (long)(node.Lag - lags.GetValueOrDefault(node.Variable!)) * node.Axis!.Length;
                lags[node.Variable!] = node.Lag;
            }

            if (operations > Limits.ElementOperations || kept > Limits.KeptElements)
            {
                throw new Mistake(node.Place, kept > Limits.KeptElements ? IndexMessages.TooMuchKept : IndexMessages.TooManyOperations);
            }
        }
    }
}
