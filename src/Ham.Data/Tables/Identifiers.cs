namespace Ham.Data;

/// <summary>Watches for a panel whose series follow one another in time, which no repeated date gives away.</summary>
internal sealed class Identifiers(Layout layout, RowFilter filter, string source, ReadLog log)
{
    private readonly int[] places = [.. Enumerable.Range(0, layout.Header.Length).Where(j => ColumnNames.IsIdentifier(layout.Header[j]))];
    private string[]? first;
    private bool isSettled;

    /// <summary>A firm may change its ticker, but not every one of its codes.</summary>
    public void Check(IRows row, string value)
    {
        if (isSettled || places.Length == 0 || !NumberText.Parse(value).IsNumber)
        {
            return;
        }

        var codes = Array.ConvertAll(places, j => row[j]);
        first ??= codes;
        if (codes.Zip(first).Any(pair => pair.First == pair.Second || pair.First.Length == 0 || pair.Second.Length == 0))
        {
            return;
        }

        isSettled = true;
        if (!filter.Places.Intersect(places).Any())
        {
            log.Suspect(
                $"{source}, row {row.Number}: '{Names.Clip(layout.Header[places[0]])}' changes from '{Names.Clip(first[0])}' to '{Names.Clip(codes[0])}', "
                + "and all rows were read as one series. If these are different assets, keep one with --where.");
        }
    }
}
