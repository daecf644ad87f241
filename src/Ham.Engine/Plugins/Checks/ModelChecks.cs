using Ham.Numerics;

namespace Ham.Engine;

/// <summary>Tries a model against the contract. A search passes over a model file's undefined points, so those break no rule.</summary>
internal sealed class ModelChecks(IModel model, bool isFromFile, IEnumerable<IEstimator> estimators, WorkContext context)
{
    private const string FiniteRule = "finite over its bounds";
    private const int OtherRows = 119;

    private readonly ConfiguredModel configured = Trial.Configure(model);

    private Sample Sample => field ??= Trial.Neutral(configured, seed: 1);

    private Sample Other => field ??= Trial.Neutral(configured, seed: 2, OtherRows);

    private double[] Typical => Trial.Typical(configured);

    private ModelParts Parts => configured.Parts;

    private bool HasKalmanFilter => ModelOutputs.HasKalmanFilter(configured, Sample);

    private bool HasOutputs => Parts.Fitted.Exists || Parts.Moments.Exists || Parts.LogDensity.Exists || HasKalmanFilter;

    public IEnumerable<CheckResult> Run()
    {
        var noReturns = Parts.Fitted.Exists ? null : $"it has no equation for the expected {(Parts.IsMarket ? "return" : "values")}";
        var finite = CheckResult.Of(FiniteRule, Finite, HasOutputs ? null : "it has neither returns nor moments");
        yield return isFromFile && finite is { Passed: false, Thrown: null } ? CheckResult.Note(FiniteRule, finite.Detail) : finite;
        yield return CheckResult.Of("deterministic", Deterministic);
        yield return CheckResult.Of("safe across threads", () => SharedState.Find(model, Work));
        yield return CheckResult.Of("no use of future rows", FutureRows, noReturns);
        var fractions = CheckResult.Of("fractions in [0, 1]", Fractions, Parts.IsMarket ? noReturns : "it is a system");
        var hasNone = fractions.Passed == true && configured.CreateReturns(Sample).FractionName is null;
        yield return hasNone ? new(fractions.Rule, null, "it has no fraction") : fractions;
        yield return CheckResult.Of("derivatives right", Gradients, WhyNoDerivatives(finite));
        yield return new RecoveryCheck(configured, isFromFile, estimators, context).Run();
    }

    private string? WhyNoDerivatives(CheckResult finite)
    {
        if (!Parts.Moments.Exists && !HasKalmanFilter)
        {
            return "it has neither moments nor a Kalman filter";
        }

        if (configured.Parameters.Count == 0)
        {
            return "it has no parameters";
        }

        var isUndefined = isFromFile && finite is { Passed: false, Thrown: null } && !IsFinite(Trial.NearTypical(configured));
        return isUndefined ? "it gives no numbers near its typical values" : null;
    }

    private bool IsFinite(double[] theta)
    {
        try
        {
            return Array.TrueForAll(Outputs(Sample, theta), double.IsFinite);
        }
        catch (HamException) when (isFromFile)
        {
            return false;
        }
    }

    private string? Finite()
    {
        var points = Points();
        var undefined = Array.FindAll(points, theta => !IsFinite(theta));
        if (undefined is not [var first, ..])
        {
            return null;
        }

        if (!isFromFile)
        {
            return $"a {(Parts.IsMarket ? "return" : "mean, a density")} or a moment is not finite at {configured.Show(first)}; guard the equation or narrow the bounds";
        }

        var cause = model.ExplainUndefined(Sample, configured.Options, first) ?? $"One is {configured.Show(first)}.";
        return $"on {(Parts.IsMarket ? "a made-up market" : "made-up data")} it gives no number at {undefined.Length} of {points.Length} points, which a search would pass over. {cause}";
    }

    /// <summary>A different job for each turn. A model with hidden variables has only its simulator to give one.</summary>
    private double[] Work(int turn) => HasOutputs || !Parts.Simulator.Exists
        ? Outputs(turn % 2 == 0 ? Sample : Other, turn == 0 ? Typical : Points()[^turn])
        : SimulatedValues(seed: turn + 1);

    /// <summary>Empty where a model file's market explodes, which the rule of recovery reports.</summary>
    private double[] SimulatedValues(int seed)
    {
        try
        {
            var sample = Trial.Simulate(model, seed).Sample;
            return [.. sample.Price, .. sample.Series.Values.SelectMany(values => values)];
        }
        catch (HamException) when (isFromFile)
        {
            return [];
        }
    }

    private string? FutureRows() => LookAhead.Find(configured, Sample, Trial.Neutral(configured, seed: 3), [.. Points()[^5..], Typical]);

    private string? Deterministic()
    {
        var (evaluate, theta) = (ModelOutputs.Evaluator(configured, Sample), Typical);
        var first = evaluate(theta);
        evaluate(Points()[^1]);
        Outputs(Other, Points()[^2]);
        if (!evaluate(theta).SequenceEqual(first) || !Outputs(Sample, theta).SequenceEqual(first))
        {
            return "the same sample and parameters gave different values; keep no state between evaluations, and use no clock or unseeded randomness";
        }

        return Parts.Simulator.Exists && Array.TrueForAll(first, double.IsFinite) && !SimulatedValues(1).SequenceEqual(SimulatedValues(1))
            ? "one seed gave two different simulations; draw only from the request's Random"
            : null;
    }

    private string? Fractions()
    {
        const double Rounding = 1e-12;
        bool IsWrong(double share) => double.IsNaN(share) ? !isFromFile : share is < -Rounding or > 1 + Rounding;
        foreach (var theta in Points())
        {
            if ((FittedSeries.Of(configured, Sample, theta).Fraction ?? []).Where(IsWrong).ToList() is [var share, ..])
            {
                return $"the fraction is {share:G4} at {configured.Show(theta)}";
            }
        }

        return null;
    }

    /// <summary>Compares the gradient of each moment's weighted sum, or else the Kalman filter's, with second-order differences.</summary>
    private string? Gradients()
    {
        var moments = Parts.Moments.Exists ? configured.CreateMoments(Sample, MomentSet.All) : ModelLikelihood.Of(configured, Sample).CreateLogDensity();
        var (random, parameters) = (new SeededRandom(4), configured.Parameters);
        var theta = Trial.NearTypical(configured);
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

    /// <summary>Corners of the bounds, and then points within them.</summary>
    private double[][] Points()
    {
        var (random, parameters) = (new SeededRandom(5), configured.Parameters);
        double Share(int point) => point < 100 ? random.NextIndex(2) : random.NextUniform();
        return [.. Enumerable.Range(0, 200).Select(point => parameters.Select(p => Trial.FiniteAt(p, Share(point))).ToArray())];
    }

    private double[] Outputs(Sample on, double[] theta) => ModelOutputs.Evaluator(configured, on)(theta);
}
