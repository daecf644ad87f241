namespace Ham.Reporting;

/// <summary>A fit's estimates and its test, over the last dates of its windows.</summary>
internal static class WindowFigures
{
    public static IEnumerable<ReportFigure> Of(StudyResults results)
    {
        var windowed = results.Fits.Where(fit => fit.Sample.WindowOf is not null);
        foreach (var path in windowed.GroupBy(fit => (fit.Sample.WindowOf, fit.Label, fit.EstimatorLabel)))
        {
            List<FitResult> windows = [.. path];
            var days = Figure.Days(windows.Select(fit => LastDate(fit, ResultFigures.IsNumbered(results))));
            var intervals = windows.ConvertAll(fit => PrintedInterval.Of(fit, results));
            var names = windows.SelectMany(fit => fit.Parameters).Where(p => !p.Fixed).Select(p => p.Name).Distinct();
            List<PrintedInterval?> PathOf(string name) => intervals.ConvertAll(window => window.Find(each => each.Parameter.Name == name));
            var estimates = names.Select(name => Estimates(name, Kind(windows, name), days, PathOf(name)));
            foreach (var figure in estimates.Concat(Tests(days, windows)))
            {
                yield return new(path.Key.WindowOf!, path.Key.Label, path.Key.EstimatorLabel, figure);
            }
        }
    }

    private static DateOnly LastDate(FitResult window, bool isNumbered)
    {
        var end = DateBound.Parse(window.Sample.To);
        return (isNumbered ? end?.In(Frequency.Numbered) : end)?.Last ?? default;
    }

    private static string Kind(List<FitResult> windows, string name)
    {
        if (windows.Exists(fit => fit.IsPosterior))
        {
            return "95% posterior interval";
        }

        var isOwn = windows.SelectMany(fit => fit.Parameters).Any(parameter => parameter.Name == name && parameter.OwnInterval);
        return isOwn ? "95% interval" : "95% Wald interval";
    }

    /// <summary>A weak window's interval would flatten the rest, so the band is cut to near the estimates' range, and at the bounds.</summary>
    private static Figure Estimates(string name, string kind, IReadOnlyList<double> days, List<PrintedInterval?> path)
    {
        double[] Along(Func<ParameterResult, double> value) => [.. path.Select(each => each is null ? double.NaN : value(each.Parameter))];
        var found = path.OfType<PrintedInterval>().ToList();
        var (low, high) = (found.Min(each => each.Parameter.Estimate), found.Max(each => each.Parameter.Estimate));
        var room = Math.Max(high - low, Math.Max(Math.Abs(low), Math.Abs(high))) / 2;
        var floor = found.Where(each => each.IsLowerCut).Select(each => each.Lower).Append(low - room).Max();
        var ceiling = found.Where(each => each.IsUpperCut).Select(each => each.Upper).Append(high + room).Min();
        List<Layer> layers =
        [
            new(LayerKind.Band, kind, days, Along(p => Math.Max(p.Lower, floor))) { Upper = Along(p => Math.Min(p.Upper, ceiling)) },
            new(path.Count > 1 ? LayerKind.Line : LayerKind.Points, name, days, Along(p => p.Estimate)),
        ];
        if (found.Exists(each => each.Parameter.AtBound))
        {
            layers.Add(new(LayerKind.Points, "at a bound", days, Along(p => p.AtBound ? p.Estimate : double.NaN)));
        }

        var isCut = found.Exists(each => each.Parameter.Lower < floor || each.Parameter.Upper > ceiling);
        var title = $"The estimate of {name}, by the window's last date{(isCut ? "; where the band is flat, it is cut off" : "")}";
        return new($"path-{name}", title, layers) { XAxis = AxisKind.Date, YLabel = name };
    }

    private static IEnumerable<Figure> Tests(double[] days, List<FitResult> windows)
    {
        if (windows.Find(fit => fit.Test?.PValue is not null)?.Test is not { } test)
        {
            yield break;
        }

        Layer[] layers =
        [
            new(LayerKind.Points, "p-value", days, [.. windows.Select(fit => fit.Test?.PValue ?? double.NaN)]),
            new(LayerKind.Guide, "5%", [days[0], days[^1]], [FitFindings.TestLevel, FitFindings.TestLevel]),
        ];
        yield return new("test", $"The {test.Name} test, by the window's last date", layers) { XAxis = AxisKind.Date, YLabel = "p-value" };
    }
}
