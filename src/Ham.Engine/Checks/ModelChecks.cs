using Ham.Numerics;

namespace Ham.Engine;

/// <summary>Tries a model against the contract.</summary>
internal sealed class ModelChecks(IModel model, IEnumerable<IEstimator> estimators, WorkContext context)
{
    private readonly ConfiguredModel configured = Trial.Configure(model);
    private readonly Sample sample = Trial.Neutral(1), other = Trial.Neutral(2, 131);

    private double[] Typical => [.. configured.Parameters.Select(parameter => parameter.Typical)];

    public IEnumerable<CheckResult> Run()
    {
        var noReturns = model is IReturnModel ? null : "it has no equation for the return";
        yield return CheckResult.Of("finite over its bounds", Finite, model is IReturnModel or IMomentModel ? null : "it has neither returns nor moments");
        yield return CheckResult.Of("deterministic", Deterministic);
        yield return CheckResult.Of("safe across threads", () => SharedState.Find(model, turn => Outputs(turn % 2 == 0 ? sample : other, turn == 0 ? Typical : Points()[^turn])));
        yield return CheckResult.Of("no use of future rows", () => LookAhead.Find(configured, sample, [.. Points()[^5..], Typical]), noReturns);
        yield return CheckResult.Of("fractions in [0, 1]", Fractions, noReturns);
        yield return CheckResult.Of("derivatives right", Gradients, model is IMomentModel ? null : "it has no moments");

        var undecided = new List<string>();
        var recovery = CheckResult.Of("parameters recovered", () => Recovery(undecided), model is ISimulatedModel ? null : "it has no simulator");
        yield return recovery.Passed == true && undecided.Count > 0
            ? recovery with { Passed = null, Detail = $"undecided, since an estimate on a bound has no standard error: {string.Join("; ", undecided)}" }
            : recovery;
    }

    private string? Finite() => Points().Where(theta => !Array.TrueForAll(Outputs(sample, theta), double.IsFinite))
        .Select(theta => $"a return or a moment is not finite at {configured.Show(theta)}; guard the equation or narrow the bounds").FirstOrDefault();

    private string? Deterministic()
    {
        var (evaluate, theta) = (Evaluator(sample), Typical);
        var first = evaluate(theta);
        evaluate(Points()[^1]);
        Outputs(other, Points()[^2]);
        if (!evaluate(theta).SequenceEqual(first) || !Outputs(sample, theta).SequenceEqual(first))
        {
            return "the same sample and parameters gave different values; keep no state between evaluations, and use no clock or unseeded randomness";
        }

        return model is ISimulatedModel && Array.TrueForAll(first, double.IsFinite) && !Trial.Simulate(model).Market.Price.SequenceEqual(Trial.Simulate(model).Market.Price)
            ? "one seed gave two different simulations; draw only from the request's Random"
            : null;
    }

    private string? Fractions() => Points()
        .SelectMany(theta => (FittedSeries.Of(configured, sample, theta).Fraction ?? []).Where(share => share is not (>= -1e-12 and <= 1 + 1e-12)).Select(share => $"the fraction is {share:G4} at {configured.Show(theta)}"))
        .FirstOrDefault();

    /// <summary>Compares the gradient of each moment's weighted sum with second-order differences.</summary>
    private string? Gradients()
    {
        var (moments, random, parameters) = (configured.CreateMoments(sample, MomentSet.All), new SeededRandom(4), configured.Parameters);
        double[] theta = [.. parameters.Select(p => Math.Clamp(p.Typical + (0.07 * p.Scale(p.Typical)), p.Lower, p.Upper))];
        var slopes = Derivatives.ByRow(moments.Evaluate, moments.Moments.Count, moments.Length, parameters, theta);
        var (values, gradient) = (new SeriesMatrix(moments.Moments.Count, moments.Length), new double[theta.Length]);
        for (var i = 0; i < values.Count; i++)
        {
            var weights = new SeriesMatrix(values.Count, values.Length);
            Enumerable.Range(0, values.Length).Select(_ => random.NextNormal()).ToArray().CopyTo(weights[i]);
            moments.Evaluate(theta, values);
            moments.Gradient(theta, weights, gradient);
            for (var j = 0; j < theta.Length; j++)
            {
                var expected = Series.Dot(weights[i], slopes[j][i]);
                var slack = (1e-3 * Math.Sqrt(Series.Dot(slopes[j][i], slopes[j][i]))) + (1e-6 * Math.Sqrt(Series.Dot(values[i], values[i])) / parameters[j].Scale(theta[j]));
                if (!(Math.Abs(gradient[j] - expected) <= slack))
                {
                    return $"the derivative of {moments.Moments[i].Name} by {parameters[j].Name} is {gradient[j]:G5}, and finite differences give {expected:G5}";
                }
            }
        }

        return null;
    }

    private string? Recovery(List<string> undecided)
    {
        var trial = Trial.Simulate(model);
        if (model is IReturnModel or IMomentModel && Recoverability.Find(configured.Parameters, Typical, Evaluator(trial.Sample)) is { } hidden)
        {
            return hidden;
        }

        var usable = estimators.Where(estimator => estimator.Refuse(trial.Problem(estimator)) is null).ToList();
        var misses = new List<string>();
        foreach (var estimator in usable)
        {
            var estimate = estimator.Estimate(trial.Problem(estimator), context);
            if (trial.Miss(estimator, estimate, context) is { } miss)
            {
                (trial.CannotBeJudged(estimate) ? undecided : misses).Add(miss);
            }
        }

        return usable.Count == 0 ? "no estimator accepts the model" : misses.Count == 0 ? null : $"simulated at {configured.Show(trial.Truth)}, the parameters' Typical values, {string.Join("; ", misses)}";
    }

    /// <summary>Corners of the bounds, and then points within them.</summary>
    private double[][] Points()
    {
        var (random, parameters) = (new SeededRandom(5), configured.Parameters);
        double Draw(Parameter p, double u) => Math.Clamp(p.Lower > 0 ? p.Lower * Math.Pow(p.Upper / p.Lower, u) : p.Lower + (u * (p.Upper - p.Lower)), p.Lower, p.Upper);
        return [.. Enumerable.Range(0, 200).Select(k => parameters.Select(p => Draw(p, k < 100 ? random.NextIndex(2) : random.NextUniform())).ToArray())];
    }

    private double[] Outputs(Sample on, double[] theta) => Evaluator(on)(theta);

    /// <summary>Gives all returns and moments as one array, from functions that are made once.</summary>
    private Func<double[], double[]> Evaluator(Sample on)
    {
        var returns = model is IReturnModel ? configured.CreateReturns(on) : null;
        var moments = model is IMomentModel ? configured.CreateMoments(on, MomentSet.All) : null;
        return theta =>
        {
            var (fitted, values) = (new double[on.Length], new SeriesMatrix(moments?.Moments.Count ?? 0, moments?.Length ?? 1));
            returns?.Evaluate(theta, fitted, new double[on.Length]);
            moments?.Evaluate(theta, values);
            return [.. fitted, .. Enumerable.Range(0, values.Count).SelectMany(i => values[i].ToArray())];
        };
    }
}
