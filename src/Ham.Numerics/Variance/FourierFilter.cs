using System.Numerics;
using System.Runtime.CompilerServices;
using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>
/// What <see cref="FilterKernel"/> computes, at a cost of T log T for any number of taps, by the convolution theorem.
/// Math.NET's transform is not used because it starts threads outside a task's budget, and allocates. It belongs to one thread.
/// </summary>
internal sealed class FourierFilter
{
    private const int Real = 0, Imaginary = 1;

    private readonly int length;
    private readonly SeriesMatrix signal;
    private readonly SeriesMatrix response;

    /// <summary>At half + j, the root exp(-πi j / half), for each power of two below the size.</summary>
    private readonly SeriesMatrix roots;

    public FourierFilter(Taps taps, int length)
    {
        // The transform wraps around, so the series is followed by as many zeros as the filter can reach.
        var size = (int)BitOperations.RoundUpToPowerOf2((uint)(length + taps.Offsets.Max(Math.Abs)));
        this.length = length;
        (signal, response, roots) = (new(2, size), new(2, size), new(2, size));
        for (var half = 1; half < size; half *= 2)
        {
            for (var j = 0; j < half; j++)
            {
                (roots[Imaginary][half + j], roots[Real][half + j]) = double.SinCosPi(-(double)j / half);
            }
        }

        foreach (var (offset, weight) in taps.Offsets.Zip(taps.Weights))
        {
            response[Real][(size - offset) % size] = weight / size;
        }

        Simd.Run(new Transform(response, roots, inverse: false));
    }

    /// <summary>Filters a series, with the offsets negated if <paramref name="transposed"/>. The output's padding becomes zero.</summary>
    public void Apply(ReadOnlySpan<double> input, bool transposed, Span<double> output)
    {
        Span<double> real = signal[Real], imaginary = signal[Imaginary];
        input[..length].CopyTo(real);
        real[length..].Clear();
        imaginary.Clear();
        Simd.Run(new Transform(signal, roots, inverse: false));

        // Reversing a real filter conjugates its response.
        Span<double> responseReal = response[Real], responseImaginary = response[Imaginary];
        double sign = transposed ? -1 : 1;
        for (var k = 0; k < real.Length; k++)
        {
            var product = new Complex(real[k], imaginary[k]) * new Complex(responseReal[k], sign * responseImaginary[k]);
            (real[k], imaginary[k]) = (product.Real, product.Imaginary);
        }

        Simd.Run(new Transform(signal, roots, inverse: true));
        real[..length].CopyTo(output);
        output[length..].Clear();
    }

    /// <summary>
    /// Radix 2, in place and unscaled: forward by Gentleman and Sande (1966), back by Cooley and Tukey (1965).
    /// The first leaves the frequencies in the bit-reversed order that the second takes, so they are never sorted.
    /// </summary>
    private readonly struct Transform(SeriesMatrix data, SeriesMatrix roots, bool inverse) : IKernel
    {
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            var stages = BitOperations.Log2((uint)data.Length);
            for (var stage = 0; stage < stages; stage++)
            {
                var half = 1 << (inverse ? stage : stages - 1 - stage);
                if (half >= T.Count)
                {
                    Butterflies<T>(half);
                }
                else
                {
                    Butterflies<Lanes64>(half);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Butterflies<T>(nint half)
            where T : struct, ILanes<T>
        {
            ref double real = ref data.Start(Real), imaginary = ref data.Start(Imaginary);
            ref double cosines = ref roots.Start(Real), sines = ref roots.Start(Imaginary);
            for (nint block = 0, end = data.Length; block < end; block += 2 * half)
            {
                for (nint j = 0; j < half; j += T.Count)
                {
                    nint first = block + j, second = first + half;
                    T cos = T.Load(ref cosines, half + j), sin = T.Load(ref sines, half + j);
                    T aRe = T.Load(ref real, first), aIm = T.Load(ref imaginary, first);
                    T bRe = T.Load(ref real, second), bIm = T.Load(ref imaginary, second);
                    if (inverse)
                    {
                        (bRe, bIm) = ((bRe * cos) + (bIm * sin), (bIm * cos) - (bRe * sin));
                    }

                    T differenceRe = aRe - bRe, differenceIm = aIm - bIm;
                    if (!inverse)
                    {
                        (differenceRe, differenceIm) = ((differenceRe * cos) - (differenceIm * sin), (differenceIm * cos) + (differenceRe * sin));
                    }

                    T.Store(aRe + bRe, ref real, first);
                    T.Store(aIm + bIm, ref imaginary, first);
                    T.Store(differenceRe, ref real, second);
                    T.Store(differenceIm, ref imaginary, second);
                }
            }
        }
    }
}
