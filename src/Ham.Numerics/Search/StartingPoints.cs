using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>Draws the starts of a search.</summary>
internal sealed class StartingPoints
{
    /// <summary>Where nothing tells a parameter's size, successive starts try these multiples of its unit.</summary>
    private static readonly double[] Magnitudes = [1, 0.1, 1e-4, 1, 1e-2, 30, 0.3, 1e3];

    private readonly IReadOnlyList<Parameter> parameters;
    private readonly IReadOnlyDictionary<string, double> suggested;
    private readonly SearchSpace space;
    private readonly SeededRandom random;

    public StartingPoints(EstimationProblem problem, SearchSpace space, SeededRandom random)
    {
        (parameters, this.space, this.random) = (problem.Model.Parameters, space, random);
        suggested = problem.Model.SuggestStart(problem.Sample);
    }

    public double[] Centre() => [.. parameters.Select((parameter, j) => Suggested(j) ?? parameter.Typical)];

    /// <summary>A Latin hypercube over the bounds, except in the parameters that the model suggests. All groups start in the same strata.</summary>
    public double[][] Spread(int count)
    {
        double[][] points = [.. Enumerable.Range(0, count).Select(_ => new double[parameters.Count])];
        int[] strata = [];
        for (var j = 0; j < parameters.Count; j++)
        {
            // Among many groups that started apart, some would fall into a poor basin at every start.
            var followsSibling = j > 0 && parameters[j].Group is not null && parameters[j].Family == parameters[j - 1].Family;
            strata = followsSibling ? strata : Shuffled(count);
            for (var i = 0; i < count; i++)
            {
                points[i][j] = Suggested(j) ?? InStratum(j, strata[i], count, Magnitudes[i % Magnitudes.Length]);
            }
        }

        return points;
    }

    /// <summary>Points scattered around the lowest minima, at a mixture of distances.</summary>
    public double[][] Around(List<LocalMinimum> minima, int count)
    {
        var points = new double[count][];
        for (var i = 0; i < count; i++)
        {
            var centre = minima[i % 2 == 0 ? 0 : random.NextIndex(Math.Min(minima.Count, 5))].Values;
            var spread = 0.3 + random.NextUniform();
            points[i] = new double[parameters.Count];
            for (var j = 0; j < parameters.Count; j++)
            {
                var move = spread * random.NextNormal() * (Suggested(j) is null ? 1 : 0.2);
                var from = space.ToCoordinate(j, centre[j]);
                points[i][j] = space.ToValue(j, from + (move * space.Stride(j, from)));
            }
        }

        return points;
    }

    private double InStratum(int j, int stratum, int strata, double magnitude)
    {
        var (parameter, place) = (parameters[j], stratum + random.NextUniform());
        if (parameter.IsBounded)
        {
            return space.ToValue(j, space.Extent[j] * place / strata);
        }

        var value = parameter.At(place / strata);
        var origin = Math.Clamp(0, parameter.Lower, parameter.Upper);
        return parameter.HasKnownSize ? value : Math.Clamp(origin + (magnitude * (value - origin)), parameter.Lower, parameter.Upper);
    }

    private double? Suggested(int j) => suggested.TryGetValue(parameters[j].Name, out var value) && double.IsFinite(value)
        ? Math.Clamp(value, parameters[j].Lower, parameters[j].Upper)
        : null;

    private int[] Shuffled(int count)
    {
        var order = new int[count];
        for (var i = 0; i < count; i++)
        {
            var other = random.NextIndex(i + 1);
            order[i] = order[other];
            order[other] = i;
        }

        return order;
    }
}
