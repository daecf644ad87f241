using System.Collections.Immutable;

namespace Ham.Engine;

/// <summary>Swaps in other data from a row on, and requires all that a trader knew up to that row to stay as it was.</summary>
internal static class LookAhead
{
    public static string? Find(ConfiguredModel model, Sample sample, Sample future, IEnumerable<double[]> points)
    {
        foreach (var (theta, t) in points.SelectMany(theta => new[] { 20, sample.Length / 2, sample.Length - 1 }.Select(t => (theta, t))))
        {
            // An outside series is known in its own period, and an observed one is not.
            ImmutableArray<double> Spliced(string name)
            {
                var first = model.Parts.Observed.Contains(name) ? t : t + 1;
                return [.. sample.Series[name][..first], .. future.Series[name][first..]];
            }

            var changed = sample with
            {
                Price = [.. sample.Price[..t], .. future.Price[t..]],
                Return = [.. sample.Return[..t], .. future.Return[t..]],
                LaggedPrice = [.. sample.LaggedPrice[..(t + 1)], .. future.LaggedPrice[(t + 1)..]],
                Trend = [.. sample.Trend[..(t + 1)], .. future.Trend[(t + 1)..]],
                Fundamental = [.. sample.Fundamental[..(t + 1)], .. future.Fundamental[(t + 1)..]],
                LaggedFundamental = [.. sample.LaggedFundamental[..(t + 1)], .. future.LaggedFundamental[(t + 1)..]],
                Dividend = sample.Dividend.IsEmpty ? [] : [.. sample.Dividend[..(t + 1)], .. future.Dividend[(t + 1)..]],
                Series = sample.Series.Keys.ToDictionary(name => name, Spliced),
                Calibration = sample,
            };
            foreach (var ((name, before, rounding), (_, after, _)) in Known(model, sample, theta).Zip(Known(model, changed, theta)))
            {
                if (Enumerable.Range(0, t + 1).FirstOrDefault(k => !(before[k].Equals(after[k]) || Math.Abs(before[k] - after[k]) <= rounding * Math.Abs(before[k])), -1) is var row and >= 0)
                {
                    var data = sample.HasPrice ? "prices" : "observed series";
                    return $"it looks ahead: {name} in row {row} changed when only the {data} from row {t} on did. Use past rows, and take means and scales from Sample.Calibration";
                }
            }
        }

        return null;
    }

    /// <summary>An equation's moments are its error times instruments, which division recovers up to rounding. Other models' moments may rightly use means over all rows.</summary>
    private static IEnumerable<(string Name, IReadOnlyList<double> Values, double Rounding)> Known(ConfiguredModel model, Sample sample, double[] theta)
    {
        if (!model.Parts.IsMarket)
        {
            foreach (var equation in model.CreateReturns(sample).Equations(theta))
            {
                yield return ($"the expected {equation.Name}", equation.Expected, 0);
            }

            yield break;
        }

        var series = FittedSeries.Of(model, sample, theta);
        yield return ("the return", series.Return, 0);
        yield return ("the fraction", series.Fraction ?? new double[sample.Length], 0);
        if (model.Parts is { HasNormalNoise: true, Moments.Exists: true })
        {
            var moments = model.CreateMoments(sample, MomentSet.All);
            var values = new SeriesMatrix(moments.Moments.Count, moments.Length);
            moments.Evaluate(theta, values);
            foreach (var (i, moment) in moments.Moments.Index())
            {
                yield return ($"the instrument of {moment.Name}", [.. series.Return.Select((fitted, t) => t < series.BurnIn ? 0 : values[i][t - series.BurnIn] / (sample.Return[t] - fitted))], 1e-12);
            }
        }
    }
}
