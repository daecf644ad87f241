using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>
/// Random numbers by the thousand: eight streams of xoshiro256+ (Blackman and Vigna 2021) side by side.
/// The draws are the same, up to rounding, at every vector width. An instance belongs to one thread.
/// </summary>
public sealed class BulkRandom : IShocks
{
    /// <summary>Numbers are made in groups of this many, and what is left of the last group is dropped.</summary>
    public const int Group = 2 * Streams;

    private const int Streams = 8;

    private State state;

    /// <summary>Starts the streams from draws of <paramref name="seed"/>.</summary>
    public BulkRandom(SeededRandom seed)
    {
        ulong Half() => (ulong)(seed.NextUniform() * (1UL << 32));
        Vector512<ulong> Word() => Vector512.Create([.. Enumerable.Range(0, Streams).Select(_ => (Half() << 32) | Half())]);
        state = new State(Word(), Word(), Word(), Word());
    }

    /// <inheritdoc/>
    public void Uniform(Span<double> values) => Fill(values, isNormal: false);

    /// <inheritdoc/>
    public void Normal(Span<double> values) => Fill(values, isNormal: true);

    private void Fill(Span<double> values, bool isNormal)
    {
        var rest = values.Length % Group;
        FillGroups(values[..^rest], isNormal);
        if (rest > 0)
        {
            Span<double> last = stackalloc double[Group];
            FillGroups(last, isNormal);
            last[..rest].CopyTo(values[^rest..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillGroups(Span<double> values, bool isNormal)
    {
        if (isNormal)
        {
            Simd.Run(new BoxMuller(this, values));
            return;
        }

        // A local copy stays in registers.
        var streams = state;
        ref var output = ref MemoryMarshal.GetReference(values);
        for (nuint at = 0; at < (nuint)values.Length; at += Streams)
        {
            streams.NextUniform().StoreUnsafe(ref output, at);
        }

        state = streams;
    }

    /// <summary>The four words of each stream.</summary>
    private struct State(Vector512<ulong> a, Vector512<ulong> b, Vector512<ulong> c, Vector512<ulong> d)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector512<double> NextUniform()
        {
            // The top 52 bits under the exponent of 1 make a number from 1 to 2; the offset takes it to the middle of its cell above 0.
            const double Offset = 1 - (0.5 / (1UL << 52));
            var fromOneToTwo = ((a + d) >> 12) | Vector512.Create(1.0).AsUInt64();
            var shifted = b << 17;
            c ^= a;
            d ^= b;
            b ^= c;
            a ^= d;
            c ^= shifted;
            d = RotateLeft45(d);
            return fromOneToTwo.AsDouble() - Vector512.Create(Offset);
        }

        /// <summary>A branch within <see cref="NextUniform"/> itself would push the state out of the registers.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector512<ulong> RotateLeft45(Vector512<ulong> word) =>
            Avx512F.IsSupported ? Avx512F.RotateLeft(word, 45) : (word << 45) | (word >> 19);
    }

    /// <summary>Makes each group of normal numbers from one of uniform ones: its first half gives the radii, and its second the angles.</summary>
    private readonly ref struct BoxMuller(BulkRandom random, Span<double> values) : IKernel
    {
        private readonly Span<double> values = values;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            // Two short loops overlap their rounds better than one long one.
            DrawWithLogs<T>(random, ref MemoryMarshal.GetReference(values), values.Length);
            Rotate<T>(ref MemoryMarshal.GetReference(values), values.Length);
        }

        /// <summary>Each draw waits on the one before, and the logarithms that square radii need fill that wait.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void DrawWithLogs<T>(BulkRandom random, ref double numbers, nint length)
            where T : struct, ILanes<T>
        {
            var streams = random.state;
            for (nint group = 0; group < length; group += Group)
            {
                streams.NextUniform().StoreUnsafe(ref numbers, (nuint)group);
                streams.NextUniform().StoreUnsafe(ref numbers, (nuint)group + Streams);
                for (var lane = 0; lane < Streams; lane += T.Count)
                {
                    T.Store(-2 * LaneMath.Log(T.Load(ref numbers, group + lane)), ref numbers, group + lane);
                }
            }

            random.state = streams;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void Rotate<T>(ref double numbers, nint length)
            where T : struct, ILanes<T>
        {
            for (nint half = 0; half < length / 2; half += T.Count)
            {
                // Taylor's series for a quarter of the angle, good to 1e-11, and then the angle doubled twice.
                var at = half + (half & -Streams);
                var x = T.MultiplyAdd(T.Load(ref numbers, at + Streams), Math.PI / 2, -Math.PI / 4);
                var square = x * x;
                var sine = T.MultiplyAdd(T.MultiplyAdd(-1.0 / 39916800, square, 1.0 / 362880), square, -1.0 / 5040);
                sine = x * T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(sine, square, 1.0 / 120), square, -1.0 / 6), square, 1);
                var cosine = T.MultiplyAdd(T.MultiplyAdd(1.0 / 479001600, square, -1.0 / 3628800), square, 1.0 / 40320);
                cosine = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(cosine, square, -1.0 / 720), square, 1.0 / 24), square, -0.5);
                cosine = T.MultiplyAdd(cosine, square, 1);
                var (halfSine, halfCosine) = (2 * sine * cosine, T.MultiplyAdd(-2 * sine, sine, 1));
                var radius = T.Sqrt(T.Load(ref numbers, at));
                T.Store(radius * T.MultiplyAdd(-2 * halfSine, halfSine, 1), ref numbers, at);
                T.Store(radius * (2 * halfSine * halfCosine), ref numbers, at + Streams);
            }
        }
    }
}
