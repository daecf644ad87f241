using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>Each row's log density, for a model that gives only its matrices. Its gradient is by central differences.</summary>
internal sealed class KalmanDensity(IStateSpace model, int rows, IReadOnlyList<Parameter> parameters) : IDifferentiableMoments
{
    private readonly KalmanFilter filter = new(model);

    public IReadOnlyList<Moment> Moments { get; } = [new("g1", "the log density")];

    public int Length { get; } = Math.Max(0, rows - model.BurnIn);

    private WeightedDifferences Differences => field ??= new(parameters, 1, Length, Evaluate);

    /// <summary>The parts with the Kalman filter as their log density.</summary>
    public static ModelParts InPlaceOfDensity(ModelParts parts, Sample data, IReadOnlyList<Parameter> all)
    {
        Parameter[] own = [.. all.DistinctBy(parameter => parameter.Group is null ? parameter.Name : parameter.Family)];
        return parts.KalmanDensity.Serves(data)
            ? parts with { LogDensity = parts.KalmanDensity }
            : parts with { LogDensity = new(rows => new KalmanDensity(parts.StateSpace.Create(rows), rows.Length, own)), TakesPanels = false };
    }

    public void Gradient(ReadOnlySpan<double> theta, SeriesMatrix weights, Span<double> gradient) => Differences.CentralGradient(theta, weights, gradient);

    public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix values)
    {
        filter.Start(theta);
        for (var row = 0; row < rows; row++)
        {
            var logDensity = filter.Step(row);
            if (row >= model.BurnIn)
            {
                values[0][row - model.BurnIn] = logDensity;
            }
        }
    }
}
