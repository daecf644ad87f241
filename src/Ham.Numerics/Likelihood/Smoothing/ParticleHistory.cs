using System.Runtime.CompilerServices;
using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>The particles of one row, after they were weighed and before they were resampled.</summary>
internal sealed record Generation(double[][] States, double[][] Draws, double[][] Outputs, double[] Weights)
{
    /// <summary>The parent here of each particle of the next row; null where each is its own.</summary>
    public int[]? Parents { get; set; }

    /// <summary>The parent here of each of the next row's <paramref name="children"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] ParentsOf(int[] children)
    {
        var parents = ParticleHistory.Keep<int>(children);
        for (var i = 0; Parents is not null && i < parents.Length; i++)
        {
            parents[i] = Parents[children[i]];
        }

        return parents;
    }
}

/// <summary>Keeps every particle of one group's rows, and hands them on when the group ends.</summary>
/// <param name="model">The step of any group.</param>
/// <param name="particles">The filter's.</param>
/// <param name="atEnd">Takes a group, its step, and its generations, of which the first is the state before its first row.</param>
internal sealed class ParticleHistory(IParticleStep model, int particles, Action<SampleGroup, IParticleStep, List<Generation>> atEnd)
{
    private readonly List<Generation> generations = [];

    public StepOutputs Outputs { get; } = new(model, particles);

    /// <summary>The numbers that are kept of one particle in one row.</summary>
    public static int Numbers(IParticleStep step) => (step.DrawCount > 0 ? step.StateCount + step.DrawCount : 0) + step.OutputNames.Count + 1;

    /// <summary>A copy that lasts until its group is smoothed. It is pinned, since the collector would move it twice, into fresh memory.</summary>
    public static T[] Keep<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        var copy = GC.AllocateUninitializedArray<T>(values.Length, pinned: true);
        values.CopyTo(copy);
        return copy;
    }

    public void Start(SeriesMatrix state)
    {
        generations.Clear();
        generations.Add(new(States(state), [], [], [.. Enumerable.Repeat(1.0, particles)]));
    }

    public void Add(SeriesMatrix state, ReadOnlySpan<double> weights) => generations.Add(new(
        States(state),
        [.. Enumerable.Range(0, model.DrawCount).Select(i => Keep<double>(Outputs.Draw(i)))],
        [.. model.OutputNames.Select((_, i) => Keep<double>(Outputs.Named(i)))],
        Keep(weights)));

    public void Resampled(ReadOnlySpan<int> ancestors) => generations[^1].Parents = Keep(ancestors);

    public void End(SampleGroup group, IParticleStep step) => atEnd(group, step, generations);

    /// <summary>Only a replay needs them.</summary>
    private double[][] States(SeriesMatrix state) =>
        [.. Enumerable.Range(0, model.DrawCount > 0 ? state.Count : 0).Select(i => Keep<double>(state[i]))];
}
