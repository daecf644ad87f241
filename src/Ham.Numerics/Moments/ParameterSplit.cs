using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>Some of a model's free parameters, chosen to move while the rest are held.</summary>
internal sealed class ParameterSplit(ConfiguredModel model, IEnumerable<int> moving)
{
    /// <summary>Their places among the model's free parameters, in order.</summary>
    public int[] Moving { get; } = [.. moving.Order()];

    public Parameter[] Parameters => Narrow(model.Parameters);

    public static ParameterSplit Without(ConfiguredModel model, IEnumerable<int> held) =>
        new(model, Enumerable.Range(0, model.Parameters.Count).Except(held));

    public T[] Narrow<T>(IReadOnlyList<T> all) => Array.ConvertAll(Moving, j => all[j]);

    /// <summary><paramref name="theta"/> with the moving parameters at <paramref name="values"/>.</summary>
    public T[] Widen<T>(IReadOnlyList<T> values, IReadOnlyList<T> theta)
    {
        T[] all = [.. theta];
        for (var k = 0; k < Moving.Length; k++)
        {
            all[Moving[k]] = values[k];
        }

        return all;
    }

    /// <summary>The model with every other parameter fixed at its value in <paramref name="theta"/>.</summary>
    public ConfiguredModel HoldRest(IReadOnlyList<double> theta)
    {
        var held = Enumerable.Range(0, theta.Count).Except(Moving).Select(j => KeyValuePair.Create(model.Parameters[j].Name, theta[j]));
        return model.WithFixed(held);
    }

    /// <summary>The problem over the moving parameters alone.</summary>
    public EstimationProblem HoldRest(EstimationProblem problem, IReadOnlyList<double> theta) => problem with
    {
        Model = HoldRest(theta),
        StartingPoints = [.. problem.StartingPoints.Select(Narrow)],
        At = problem.At is null ? null : Narrow(problem.At),
    };
}
