namespace Ham.Diagnostics.Dynamics;

internal static class DynamicsFigures
{
    private const int PointsInColumn = 140;

    /// <summary>More digits than a figure can show would only swell the results.</summary>
    private const int Decimals = 8;

    /// <summary>The exponent falls to minus infinity where a cycle is superstable, which would flatten the rest.</summary>
    private const double LowestExponent = -2;

    private const string OnUndecided = "Undecided marks where only rounding holds the path on a steady state or a cycle that repels";

    public static Figure[] Of(Sweep sweep, Map map, string markLabel) =>
        [Diagram(sweep, map, markLabel), Exponents(sweep, markLabel)];

    private static Figure Diagram(Sweep sweep, Map map, string markLabel)
    {
        var (x, y) = (new List<double>(), new List<double>());
        foreach (var (value, fates) in sweep.Values.Zip(sweep.Fates))
        {
            // A path on its way out has settled to nothing, and would set the scale.
            var settled = fates.Where(fate => !fate.IsSpreading).SelectMany(fate => fate.Values.Take(PointsInColumn / fates.Length));
            foreach (var level in settled.Select(level => Math.Round(level, Decimals)).Distinct())
            {
                x.Add(value);
                y.Add(level);
            }
        }

        var title = $"Bifurcation diagram: what the model settles to without noise, as {sweep.Axis.Name} changes";
        var figure = Over(sweep, "bifurcation", title, [new Layer(LayerKind.Points, "", x, y)], markLabel);
        return figure with { YLabel = map is { Subject.IsPrice: true, IsPriceFree: false } ? "log price less log fundamental" : map.Variable };
    }

    private static Figure Exponents(Sweep sweep, string markLabel)
    {
        var exponents = Array.ConvertAll(sweep.Fates, fates => Math.Round(Math.Max(fates[0].Exponent, LowestExponent), Decimals));
        var cut = exponents.Contains(LowestExponent) ? $", cut off at {LowestExponent}" : "";
        var zero = new Layer(LayerKind.Guide, "", [sweep.Axis.Lower, sweep.Axis.Upper], [0, 0]);
        Layer[] layers = [new(LayerKind.Line, "", sweep.Values, exponents), zero];
        var figure = Over(sweep, "lyapunov", $"The largest Lyapunov exponent as {sweep.Axis.Name} changes{cut}", layers, markLabel);
        return figure with { YLabel = "exponent, per period" };
    }

    /// <summary>The layers over the sweep's axis, with shade where there is nothing to draw and the point marked.</summary>
    private static Figure Over(Sweep sweep, string name, string title, Layer[] content, string markLabel)
    {
        var axis = sweep.Axis;
        var layers = new List<Layer>();
        void Shade(string label, Func<Fate, bool> applies)
        {
            var marks = Array.ConvertAll(sweep.Fates, fates => applies(fates[0]) ? 1.0 : 0);
            layers.AddRange(marks.Contains(1) ? [new Layer(LayerKind.Shade, label, sweep.Values, marks)] : []);
        }

        Shade("explodes", fate => fate.Motion == Motion.Explosive);
        Shade("undecided", fate => fate.IsHeld);
        layers.AddRange(content);
        if (axis.Marked >= axis.Lower && axis.Marked <= axis.Upper)
        {
            var levels = content.SelectMany(layer => layer.Y).Where(double.IsFinite).DefaultIfEmpty().ToList();
            var room = levels.Min() == levels.Max() ? Settling.FirstShock : 0;
            double[] height = [levels.Min() - room, levels.Max() + room];
            layers.Add(new Layer(LayerKind.Guide, $"{markLabel}, {axis.Marked:G4}", [axis.Marked, axis.Marked], height));
        }

        var caption = sweep.Fates.Any(fates => fates[0].IsHeld) ? $"{title}. {OnUndecided}" : title;
        return new Figure(name, caption, layers) { XLabel = axis.Name, XAxis = axis.IsLog ? AxisKind.Log : AxisKind.Linear };
    }
}
