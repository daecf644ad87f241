using System.Numerics;

namespace Ham.Abstractions;

/// <summary>
/// Random numbers that depend only on a seed and a chain of names: xoshiro256** (Blackman and Vigna 2021),
/// seeded through SplitMix64. An instance belongs to one thread.
/// </summary>
public sealed class SeededRandom
{
    private readonly ulong key;
    private ulong s0, s1, s2, s3;

    /// <summary>Starts the stream of a seed.</summary>
    public SeededRandom(long seed)
    {
        var state = key = (ulong)seed;
        (s0, s1, s2, s3) = (SplitMix(ref state), SplitMix(ref state), SplitMix(ref state), SplitMix(ref state));
    }

    /// <summary>The independent stream of that name, whatever has been drawn from this one.</summary>
    public SeededRandom Derive(string name)
    {
        var state = key;
        var hash = SplitMix(ref state);
        foreach (var letter in name)
        {
            state = hash ^ letter;
            hash = SplitMix(ref state);
        }

        return new SeededRandom((long)hash);
    }

    /// <summary>A uniform draw strictly between 0 and 1.</summary>
    public double NextUniform() => ((NextBits() >> 12) + 0.5) / (1UL << 52);

    /// <summary>A standard normal draw, by the Box-Muller transform.</summary>
    public double NextNormal() => Math.Sqrt(-2 * Math.Log(NextUniform())) * Math.Cos(2 * Math.PI * NextUniform());

    /// <summary>A uniform draw from 0 to <paramref name="count"/> - 1.</summary>
    public int NextIndex(int count) => (int)(NextUniform() * count);

    private ulong NextBits()
    {
        var result = BitOperations.RotateLeft(s1 * 5, 7) * 9;
        var shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    private static ulong SplitMix(ref ulong state)
    {
        var z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
