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
            : HasOwnMatrices(model.Parts) ? ModelLikelihood.Of(model, sample).CreateLogDensity()
            : null;
        return theta => [.. Fitted(returns, sample, theta), .. Values(moments, theta), .. Values(density, theta)];
    }

    /// <summary>Whether the model fills a state space by hand. A model file's matrices come with its compiled filter.</summary>
    public static bool HasOwnMatrices(ModelParts parts) => parts.StateSpace.Exists && !parts.KalmanDensity.Exists;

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
