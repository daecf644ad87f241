using System.Runtime.InteropServices;
using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>
/// The long-run variance Ω = Γ0 + Σ w_j (Γj + Γj') of several series, or its one-sided form.
/// It allocates only when constructed, and belongs to one thread.
/// </summary>
public sealed class LongRunVariance
{
    /// <summary>About where a Fourier transform overtakes the direct sum on the widest vectors.</summary>
    private const int MostDirectTaps = 1024;

    private readonly LagWindow window;
    private readonly int length;
    private readonly double[] means;
    private readonly double[] matrix;
    private readonly SeriesMatrix centred;
    private readonly SeriesMatrix filtered;
    private readonly Taps forward;
    private readonly Taps backward;
    private readonly MovingSums? movingSums;
    private readonly FourierFilter? fourier;
    private readonly GroupGaps? gaps;

    /// <summary>Prepares for <paramref name="count"/> series of that <paramref name="length"/>.</summary>
    public LongRunVariance(int count, int length, LagWindow window)
    {
        (this.window, this.length) = (window, length);
        (means, matrix) = (new double[count], new double[count * count]);
        ArgumentOutOfRangeException.ThrowIfNotEqual(length, window.Groups?.Sum() ?? length);
        var lags = window.LastLag(window.Groups?.Max() ?? length);
        gaps = window.Groups is { } groups ? new GroupGaps(groups, lags) : null;
        forward = window.Symmetric
            ? Taps.Range(-lags, lags, lag => window.Weight(lag))
            : Taps.Range(-lags, 0, lag => lag == 0 ? 1 : 2 * window.Weight(lag));
        backward = forward with { Offsets = Array.ConvertAll(forward.Offsets, offset => -offset) };
        fourier = forward.Offsets.Length > MostDirectTaps ? new FourierFilter(forward, gaps?.Input.Length ?? length) : null;
        Margin = fourier is null ? lags : 0;
        if (window is { Kernel: LagKernel.Bartlett, Symmetric: true, Groups: null } && window.Width == lags + 1)
        {
            movingSums = new MovingSums(length, lags + 1, window.Centred);
            centred = new SeriesMatrix(0, length);
            filtered = new SeriesMatrix(count, length + lags);
        }
        else
        {
            centred = new SeriesMatrix(count, length, Margin);
            filtered = new SeriesMatrix(count, length);
        }
    }

    /// <summary>Each series' mean, from the last <see cref="Compute"/>.</summary>
    public ReadOnlySpan<double> Means => means;

    /// <summary>Ω by rows, from the last <see cref="Compute"/>.</summary>
    public ReadOnlySpan<double> Matrix => matrix;

    internal int Margin { get; }

    /// <summary>Computes the means and Ω of <paramref name="series"/>.</summary>
    public void Compute(SeriesMatrix series)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(series.Length, length);
        if (movingSums is not null)
        {
            // Two rows j apart share W - j of the windows of W rows, which is Bartlett's weight times W.
            movingSums.Compute(series, means, filtered);
            CrossProducts.Compute(filtered, filtered, 1 / (length * window.Width), symmetric: true, matrix);
            return;
        }

        for (var i = 0; i < means.Length; i++)
        {
            means[i] = Series.Mean(series[i]);
            Series.Affine(series[i], 1, window.Centred ? -means[i] : 0, centred[i]);
            Smooth(ref centred.Start(i), transposed: false, ref filtered.Start(i), filtered.PaddedLength);
        }

        CrossProducts.Compute(centred, filtered, 1.0 / length, window.Symmetric, matrix);
    }

    /// <summary>Applies K, or its transpose, where Ω = U' K U / T. The input needs <see cref="Margin"/> zeros on each side.</summary>
    internal void Smooth(ref double input, bool transposed, ref double output, int paddedLength)
    {
        if (gaps is null)
        {
            Filter(ref input, length, transposed, ref output, paddedLength);
            return;
        }

        gaps.Spread(ref input);
        Filter(ref gaps.Input.Start(0), gaps.Input.Length, transposed, ref gaps.Output.Start(0), gaps.Output.PaddedLength);
        gaps.Gather(MemoryMarshal.CreateSpan(ref output, paddedLength));
    }

    private void Filter(ref double input, int rows, bool transposed, ref double output, int paddedLength)
    {
        if (fourier is null)
        {
            Simd.Run(new FilterKernel(ref input, transposed ? backward : forward, ref output, paddedLength));
        }
        else
        {
            fourier.Apply(MemoryMarshal.CreateSpan(ref input, rows), transposed, MemoryMarshal.CreateSpan(ref output, paddedLength));
        }
    }
}
