namespace Ham.Engine;

internal static class ModelOutputs
{
    /// <summary>Gives all of a model's returns, moments and log densities as one array, from functions that are made once.</summary>
    public static Func<double[], double[]> Evaluator(ConfiguredModel model, Sample sample)
    {
        var returns = model.Model is IReturnModel ? model.CreateReturns(sample) : null;
        var moments = model.Model is IMomentModel ? model.CreateMoments(sample, MomentSet.All) : null;
        var density = model.Model is IDensityModel ? model.CreateLogDensity(sample) : null;
        return theta =>
        {
            var fitted = new double[sample.Length];
            returns?.Evaluate(theta, fitted, new double[sample.Length]);
            return [.. fitted, .. Values(moments, theta), .. Values(density, theta)];
        };
    }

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
}
