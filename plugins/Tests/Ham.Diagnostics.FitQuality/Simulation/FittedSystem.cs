namespace Ham.Diagnostics.FitQuality;

/// <summary>
/// Simulates a system at its estimate on one group's rows. It follows the equations' left sides where the model can give them,
/// since a level may grow without end while the growth rate that is modelled stays put.
/// </summary>
internal sealed class FittedSystem(ConfiguredModel model, Sample data, double[] theta)
{
    /// <summary>Each series is scaled so that its changes in the data have this size, which is that of a market's returns.</summary>
    public const double UsualChange = 0.01;

    /// <summary>For each path, the changes in each series.</summary>
    public SimulatedPath[][] Simulate(int count, int periods, SeededRandom random)
    {
        var defined = model.Parts.Definitions.Exists ? model.Parts.Definitions.Create() : null;
        var names = defined?.LeftSides ?? model.Parts.Observed;
        double[] scales = [.. names.Select(name => ScaleOf(defined?.Read(name, data) ?? [.. data.Series[name]]))];
        var sideBySide = defined?.CreatePaths(names, data) ?? (model.Parts.Paths.Exists ? model.Parts.Paths.Create(data) : null);
        if (sideBySide is null)
        {
            return [.. Enumerable.Range(0, count).Select(path => RunAlone(scales, periods, random.Derive($"path {path}")))];
        }

        var (lanes, paths) = (sideBySide.Lanes, new List<SimulatedPath[]>());
        var levels = new SeriesMatrix(names.Count * lanes, periods);
        while (paths.Count < count)
        {
            sideBySide.Start(theta, warmUp: 0, random.Derive($"path {paths.Count}"), CancellationToken.None);
            sideBySide.Next(levels, CancellationToken.None);
            for (var lane = 0; lane < lanes && paths.Count < count; lane++)
            {
                paths.Add([.. scales.Select((scale, series) => Changes(levels[(series * lanes) + lane], scale))]);
            }
        }

        return [.. paths];
    }

    private static double ScaleOf(double[] values)
    {
        double[] known = [.. values.Where(double.IsFinite)];
        var size = Math.Sqrt(known.Zip(known.Skip(1), (before, now) => (now - before) * (now - before)).DefaultIfEmpty().Average());
        return size > 0 ? UsualChange / size : UsualChange;
    }

    private static SimulatedPath Changes(ReadOnlySpan<double> levels, double scale)
    {
        var changes = new double[Math.Max(0, levels.Length - 1)];
        for (var t = 0; t < changes.Length; t++)
        {
            changes[t] = scale * (levels[t + 1] - levels[t]);
        }

        return SimulatedPath.Of(changes);
    }

    private SimulatedPath[] RunAlone(double[] scales, int periods, SeededRandom random)
    {
        try
        {
            var path = model.Simulate(model.RequestLike(ReplayedData.BackAndForth(data, periods), theta, periods, random));
            return [.. model.Parts.Observed.Zip(scales, (name, scale) => Changes([.. path.Series[name]], scale))];
        }
        catch (ExplodedPathException)
        {
            // The simulator hands nothing back, so all that is known is that the path ran off by its end.
            return [SimulatedPath.Of([.. new double[periods - 1], double.MaxValue])];
        }
    }
}
