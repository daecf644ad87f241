namespace Ham.Abstractions;

/// <summary>
/// The instruments of a model that names none. The slopes of R in the parameters are the efficient ones (Chamberlain 1987),
/// taken here at typical values; common functions of the past then give the J test something to reject.
/// </summary>
public static class DefaultInstruments
{
    /// <summary>An instrument of which the earlier ones leave less than this share unexplained would only make Ω near singular.</summary>
    private const double LeastNovelty = 1e-3;

    /// <summary>The instruments of the equation that <paramref name="bind"/> puts to a sample, each with its value in every row.</summary>
    public static IReadOnlyList<(string Description, double[] Values)> Values(
        Sample sample, IReadOnlyList<Parameter> parameters, Func<Sample, IReturnFunction> bind)
    {
        double[] InEachRow(Instrument instrument) => [.. Enumerable.Range(0, sample.Length).Select(t => instrument.Value(t, 0))];
        return Array.ConvertAll(Of(sample, parameters, bind), instrument => (instrument.Description, InEachRow(instrument)));
    }

    internal static Instrument[] Of(Sample sample, IReadOnlyList<Parameter> parameters, Func<Sample, IReturnFunction> bind)
    {
        var (calibration, basis, kept) = (sample.Calibration, new List<double[]>(), new List<Instrument>());
        var equation = bind(calibration);
        foreach (var (instrument, onCalibration) in Candidates(sample, parameters, bind(sample)).Zip(Candidates(calibration, parameters, equation)))
        {
            double[] rest = [.. Enumerable.Range(equation.BurnIn, calibration.Length - equation.BurnIn).Select(t => onCalibration.Value(t, 0))];
            var size = Dot(rest, rest);
            foreach (var earlier in basis)
            {
                var loading = Dot(rest, earlier) / Dot(earlier, earlier);
                rest = [.. rest.Select((value, t) => value - (loading * earlier[t]))];
            }

            if (Dot(rest, rest) > LeastNovelty * size)
            {
                basis.Add(rest);
                kept.Add(instrument);
            }
        }

        return [.. kept];
    }

    private static Instrument[] Candidates(Sample sample, IReadOnlyList<Parameter> parameters, IReturnFunction equation)
    {
        var z = Instrument.Scaled(sample, (s, t) => s.LaggedFundamental[t] - s.LaggedPrice[t]);
        var r = Instrument.Scaled(sample, (s, t) => s.Return[t]);
        return
        [
            new("1", _ => 1),
            .. parameters.Select((_, j) => Slope(equation, sample.Length, parameters, j)),
            new("z, the scaled mispricing", z),
            new("z |z|", t => z(t) * Math.Abs(z(t))),
            new("the last return", t => r(t - 1)),
            new("the return before it", t => r(t - 2)),
            new("the trend signal", Instrument.Scaled(sample, (s, t) => s.Trend[t])),
        ];
    }

    /// <summary>The change in R over a wide step, which speaks for more of the bounds than a derivative would.</summary>
    private static Instrument Slope(IReturnFunction equation, int rows, IReadOnlyList<Parameter> parameters, int index)
    {
        double[] Returns(double move)
        {
            var returns = new double[rows];
            equation.Evaluate([.. parameters.Select((p, j) => j == index ? Math.Clamp(p.Typical + (move * p.Scale(p.Typical)), p.Lower, p.Upper) : p.Typical)], returns, new double[rows]);
            return returns;
        }

        var (above, below) = (Returns(0.2), Returns(-0.2));
        return new($"the slope of R in {parameters[index].Name}", t => above[t] - below[t]);
    }

    private static double Dot(double[] a, double[] b) => a.Select((value, t) => value * b[t]).Sum();
}
