using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;

namespace Ham.Models.Language;

/// <summary>An operation in which one element's result needs other elements, and which therefore runs between kernels.</summary>
internal sealed record CrossElement(Op Op, Axis Axis, Cell[] Inputs, Cell Result)
{
    public void Run(CellMemory memory)
    {
        Span<double> result = memory[Result], first = memory[Inputs[0]];
        switch (Op)
        {
            case Op.Greatest:
                result[0] = Largest(first, sign: 1);
                break;
            case Op.Least:
                result[0] = -Largest(first, sign: -1);
                break;
            case Op.Peak:
                result[0] = Largest(first, sign: 1) is var peak && double.IsFinite(peak) ? peak : 0;
                break;
            case Op.Quantile:
                result[0] = ArrayStatistics.QuantileCustomInplace(first.ToArray(), memory[Inputs[1]][0], QuantileDefinition.R7);
                break;
            case Op.Gather:
                Gather(first, memory[Inputs[1]], result);
                break;
            case Op.Scatter:
                Scatter(first, memory[Inputs[1]], result);
                break;
            default:
                Pack(memory, result);
                break;
        }
    }

    /// <summary>The largest of the values times a sign; NaN if one is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Largest(ReadOnlySpan<double> values, double sign)
    {
        var (k, lanes) = (0, new Vector<double>(double.NegativeInfinity));
        for (; k + Vector<double>.Count <= values.Length; k += Vector<double>.Count)
        {
            lanes = Vector.Max(lanes, sign * new Vector<double>(values[k..]));
        }

        var largest = double.NegativeInfinity;
        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            largest = Math.Max(largest, lanes[lane]);
        }

        for (; k < values.Length; k++)
        {
            largest = Math.Max(largest, sign * values[k]);
        }

        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(ReadOnlySpan<double> array, ReadOnlySpan<double> positions, Span<double> result)
    {
        for (var k = 0; k < result.Length; k++)
        {
            result[k] = Axis.Wrap(positions[k]) is >= 0 and var element ? array[element] : double.NaN;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scatter(ReadOnlySpan<double> values, ReadOnlySpan<double> positions, Span<double> result)
    {
        result.Clear();
        for (var k = 0; k < positions.Length; k++)
        {
            if (Axis.Wrap(positions[k]) is >= 0 and var element)
            {
                result[element] += values[k];
            }
        }
    }

    private void Pack(CellMemory memory, Span<double> result)
    {
        for (var k = 0; k < result.Length; k++)
        {
            result[k] = memory[Inputs[k]][0];
        }
    }
}
