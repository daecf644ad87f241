using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>The matrix that takes a step's outputs, and the place of each kind in it.</summary>
internal sealed class StepOutputs(IParticleStep step, int particles)
{
    private readonly int named = step.OutputNames.Count, equations = step.EquationNames.Count;

    public SeriesMatrix All { get; } = new(1 + step.OutputNames.Count + (2 * step.EquationNames.Count) + step.DrawCount, particles);

    public Span<double> ExpectedReturn => All[0];

    public Span<double> Named(int output) => All[1 + output];

    public Span<double> Left(int equation) => All[1 + named + (2 * equation)];

    public Span<double> Expected(int equation) => All[2 + named + (2 * equation)];

    public Span<double> Draw(int draw) => All[1 + named + (2 * equations) + draw];
}
