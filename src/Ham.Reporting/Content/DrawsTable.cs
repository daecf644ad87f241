namespace Ham.Reporting;

/// <summary>A fit's draws, whole: a row for each draw and a column for each free parameter.</summary>
internal static class DrawsTable
{
    /// <summary>Null for a fit without draws. A posterior's has the name of the shorter table that its fit lists, and replaces it.</summary>
    public static Table? Of(FitResult fit)
    {
        string[] names = [.. fit.Parameters.Where(parameter => !parameter.Fixed).Select(parameter => parameter.Name)];
        if (fit.Draws?.Unpack(names) is not { } draws)
        {
            return null;
        }

        Cell[] Row(int draw) => [1 + (draw / draws.ChainLength), 1 + (draw % draws.ChainLength), .. draws.At(draw).Select(value => (Cell)value)];
        var (name, title) = draws.Kind == DrawKind.Posterior ? ("draws", "Draws from the posterior") : ("bootstrap-draws", "Bootstrap estimates");
        return new(name, title, ["chain", "step", .. names], [.. Enumerable.Range(0, draws.Count).Select(Row)]);
    }
}
