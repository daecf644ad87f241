using System.Numerics;
using System.Runtime.InteropServices;

namespace Ham.Abstractions;

/// <summary>
/// The moments (r - R) · instrument. Instruments of the data are worked out once, and the gradient differences
/// only the error and the few moments whose instrument moves with the parameters.
/// </summary>
internal sealed class InstrumentedMoments : IDifferentiableMoments
{
    private readonly IReturnFunction equation;
    private readonly Instrument[] instruments;
    private readonly int[] fixedOnes, movingOnes;
    private readonly double[] real, returns, fraction;
    private readonly SeriesMatrix fixedValues, parts, partWeights;
    private readonly WeightedDifferences differences;

    public InstrumentedMoments(Sample sample, IReturnFunction equation, IReadOnlyList<Parameter> parameters, IReadOnlyList<Instrument> instruments)
    {
        (this.equation, this.instruments, Length) = (equation, [.. instruments], sample.Length - equation.BurnIn);
        (real, returns, fraction) = ([.. sample.Return], new double[sample.Length], new double[sample.Length]);
        Moments = [.. instruments.Select((z, i) => new Moment($"g{i + 1}", $"the error times {z.Description}{(z.Event is null ? "" : $", near {z.Event}")}", z.Event is not null))];
        fixedOnes = [.. Enumerable.Range(0, instruments.Count).Where(i => !instruments[i].UsesFraction)];
        movingOnes = [.. Enumerable.Range(0, instruments.Count).Except(fixedOnes)];
        fixedValues = new SeriesMatrix(instruments.Count, Length);
        foreach (var i in fixedOnes)
        {
            for (var t = 0; t < Length; t++)
            {
                fixedValues[i][t] = instruments[i].Value(t + equation.BurnIn, 0) * instruments[i].Weight(t + equation.BurnIn, 0);
            }
        }

        (parts, partWeights) = (new SeriesMatrix(1 + movingOnes.Length, Length), new SeriesMatrix(1 + movingOnes.Length, Length));
        differences = new WeightedDifferences(parameters, parts.Count, Length, EvaluateParts);
    }

    public IReadOnlyList<Moment> Moments { get; }

    public int Length { get; }

    public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix values)
    {
        EvaluateParts(theta, parts);
        var errors = Vectors(parts, 0);
        foreach (var i in fixedOnes)
        {
            Span<Vector<double>> instrument = Vectors(fixedValues, i), moment = Vectors(values, i);
            for (var t = 0; t < errors.Length; t++)
            {
                moment[t] = errors[t] * instrument[t];
            }
        }

        for (var k = 0; k < movingOnes.Length; k++)
        {
            parts[1 + k].CopyTo(values[movingOnes[k]]);
        }
    }

    public void Gradient(ReadOnlySpan<double> theta, SeriesMatrix weights, Span<double> gradient)
    {
        var onError = Vectors(partWeights, 0);
        onError.Clear();
        foreach (var i in fixedOnes)
        {
            Span<Vector<double>> instrument = Vectors(fixedValues, i), weight = Vectors(weights, i);
            for (var t = 0; t < onError.Length; t++)
            {
                onError[t] += weight[t] * instrument[t];
            }
        }

        for (var k = 0; k < movingOnes.Length; k++)
        {
            weights[movingOnes[k]].CopyTo(partWeights[1 + k]);
        }

        differences.Gradient(theta, partWeights, gradient, known: parts);
    }

    public IReadOnlyList<ThinSetKernel> Kernels(ReadOnlySpan<double> theta)
    {
        equation.Evaluate(theta, returns, fraction);
        return [.. instruments.Where(z => z.Event is not null).DistinctBy(z => z.Event)
            .Select(z => new ThinSetKernel(z.Event!, [.. Enumerable.Range(equation.BurnIn, Length).Select(t => z.Weight(t, fraction[t]))]))];
    }

    private static Span<Vector<double>> Vectors(SeriesMatrix matrix, int series) => MemoryMarshal.Cast<double, Vector<double>>(matrix.Padded(series));

    /// <summary>Writes the error, and then each moment whose instrument uses the fraction.</summary>
    private void EvaluateParts(ReadOnlySpan<double> theta, SeriesMatrix output)
    {
        equation.Evaluate(theta, returns, fraction);
        var first = equation.BurnIn;
        var errors = output[0];
        for (var t = 0; t < errors.Length; t++)
        {
            errors[t] = real[first + t] - returns[first + t];
        }

        for (var k = 0; k < movingOnes.Length; k++)
        {
            var instrument = instruments[movingOnes[k]];
            var moment = output[1 + k];
            for (var t = first; t < real.Length; t++)
            {
                moment[t - first] = errors[t - first] * instrument.Value(t, fraction[t]) * instrument.Weight(t, fraction[t]);
            }
        }
    }
}
