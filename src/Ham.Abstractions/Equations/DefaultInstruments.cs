using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Ham.Abstractions;

/// <summary>
/// The instruments of a model that names none. The slopes of R in the parameters are the efficient ones (Chamberlain 1987),
/// taken here at typical values; common functions of the past then give the J test something to reject.
/// </summary>
public static class DefaultInstruments
{
    /// <summary>An instrument of which the earlier ones leave less than this share unexplained would only make Ω near singular.</summary>
    private const double LeastNovelty = 1e-3;

    /// <summary>By panel and equation, so that the choice is not made again for each group.</summary>
    private static readonly ConditionalWeakTable<Sample, ConcurrentDictionary<Delegate, int[]>> ChosenOnPanel = [];

    /// <summary>The instruments of the equation that <paramref name="bind"/> puts to a sample, each with its value in every row.</summary>
    public static IReadOnlyList<(string Description, double[] Values)> Values(
        Sample sample, IReadOnlyList<Parameter> parameters, Func<Sample, IReturnFunction> bind)
    {
        double[] InEachRow(Instrument instrument) => [.. Enumerable.Range(0, sample.Length).Select(t => instrument.Value(t, 0))];
        return Array.ConvertAll(Of(sample, parameters, bind), instrument => (instrument.Description, InEachRow(instrument)));
    }

    /// <summary>The choice is made on the calibration rows, so all groups of a panel have the same instruments.</summary>
    internal static Instrument[] Of(Sample sample, IReadOnlyList<Parameter> parameters, Func<Sample, IReturnFunction> bind)
    {
        double[][] CountedRows(Sample rows)
        {
            var equation = bind(rows);
            double[] InEachRow(Instrument instrument) => [.. Enumerable.Range(0, rows.Length).Select(t => instrument.Value(t, 0))];
            return Array.ConvertAll(Candidates(rows, parameters, equation), one => rows.Counted(equation.BurnIn, InEachRow(one)));
        }

        int[] Choose(IEnumerable<Sample> pieces)
        {
            var values = pieces.Select(CountedRows).ToList();
            return [.. Novel(values[0].Select((_, place) => values.SelectMany(piece => piece[place]).ToArray()))];
        }

        // An equation that is given one group may not take a panel.
        var calibration = sample.Calibration;
        var chosen = calibration.IsPanel && !sample.IsPanel
            ? ChosenOnPanel.GetOrCreateValue(calibration).GetOrAdd(bind, _ => Choose(calibration.Groups.Select(group => group.Rows)))
            : Choose([calibration]);
        var candidates = Candidates(sample, parameters, bind(sample));
        return Array.ConvertAll(chosen, place => candidates[place]);
    }

    /// <summary>The places of the instruments that the earlier ones do not explain.</summary>
    public static IEnumerable<int> Novel(IEnumerable<double[]> instruments)
    {
        var basis = new List<double[]>();
        foreach (var (place, values) in instruments.Index())
        {
            var rest = values;
            foreach (var earlier in basis)
            {
                var loading = Dot(rest, earlier) / Dot(earlier, earlier);
                rest = [.. rest.Select((value, t) => value - (loading * earlier[t]))];
            }

            if (Dot(rest, rest) > LeastNovelty * Dot(values, values))
            {
                basis.Add(rest);
                yield return place;
            }
        }
    }

    /// <summary>The change in a series over a wide step in one parameter, which speaks for more of the bounds than a derivative would.</summary>
    public static double[] WideSlope(IReadOnlyList<Parameter> parameters, int index, Func<double[], double[]> series)
    {
        const double Width = 0.2;
        double[] At(double move) =>
            series([.. parameters.Select((p, j) => j == index ? Math.Clamp(p.Typical + (move * p.Scale(p.Typical)), p.Lower, p.Upper) : p.Typical)]);

        return [.. At(Width).Zip(At(-Width), (above, below) => above - below)];
    }

    private static Instrument[] Candidates(Sample sample, IReadOnlyList<Parameter> parameters, IReturnFunction equation)
    {
        var z = Instrument.Scaled(sample, (s, t) => s.LaggedFundamental[t] - s.LaggedPrice[t]);
        return
        [
            new("1", _ => 1),
            .. parameters.Select((_, j) => Slope(equation, sample.Length, parameters, j)),
            new("z, the scaled mispricing", z),
            new("z |z|", t => z(t) * Math.Abs(z(t))),
            new("the last return", LaggedReturn(sample, 1)),
            new("the return before it", LaggedReturn(sample, 2)),
            new("the trend signal", Instrument.Scaled(sample, (s, t) => s.Trend[t])),
        ];
    }

    /// <summary>A lag stays within its group.</summary>
    private static Func<int, double> LaggedReturn(Sample sample, int lag)
    {
        IEnumerable<double> InGroup(SampleGroup group) =>
            Enumerable.Range(-lag, group.Rows.Length).Select(Instrument.Scaled(group.Rows, (s, t) => s.Return[t]));

        double[] values = [.. sample.EachGroup.SelectMany(InGroup)];
        return t => values[t];
    }

    private static Instrument Slope(IReturnFunction equation, int rows, IReadOnlyList<Parameter> parameters, int index)
    {
        var slope = WideSlope(parameters, index, theta =>
        {
            var returns = new double[rows];
            equation.Evaluate(theta, returns, new double[rows]);
            return returns;
        });
        return new($"the slope of R in {parameters[index].Name}", t => slope[t]);
    }

    private static double Dot(double[] a, double[] b) => a.Select((value, t) => value * b[t]).Sum();
}
