using Ham.Numerics;

namespace Ham.Engine;

internal static class ModelOutputs
{
    /// <summary>Gives all of a model's fitted values, moments and log densities as one array, from functions that are made once.</summary>
    public static Func<double[], double[]> Evaluator(ConfiguredModel model, Sample sample)
    {
        var returns = model.Parts.Fitted.Exists ? model.CreateReturns(sample) : null;
        var moments = model.Parts.Moments.Exists ? model.CreateMoments(sample, MomentSet.All) : null;
        var density = model.Parts.LogDensity.Exists ? model.CreateLogDensity(sample)
            : HasKalmanFilter(model, sample) ? ModelLikelihood.Of(model, sample).CreateLogDensity()
            : null;
        return theta => [.. Fitted(returns, sample, theta), .. Values(moments, theta), .. Values(density, theta)];
    }

    public static bool HasKalmanFilter(ConfiguredModel model, Sample sample) =>
        model.Parts.StateSpace.Exists && ModelLikelihood.Of(model, sample).Filter == Filters.Kalman;

    private static IEnumerable<double> Values(IMomentFunction? function, double[] theta)
    {
        if (function is null)
        {
            return [];
        }

        var values = new SeriesMatrix(function.Moments.Count, function.Length);
        function.Evaluate(theta, values);
        return Enumerable.Range(0, values.Count).SelectMany(i => values[i].ToArray());
    }

    private static double[] Fitted(IReturnFunction? function, Sample sample, double[] theta)
    {
        if (function is null)
        {
            return [];
        }

        if (!sample.HasPrice)
        {
            return [.. function.Equations(theta).SelectMany(equation => equation.Expected.Skip(function.BurnIn))];
        }

        var returns = new double[sample.Length];
        function.Evaluate(theta, returns, new double[sample.Length]);
        return returns;
    }
}
