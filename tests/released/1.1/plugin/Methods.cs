using Ham.Abstractions;
using Ham.Numerics;

/// <summary>Takes the last parameter's likeliest value on a grid. It asks a model for its interfaces, as estimators of 1.1 did.</summary>
public sealed class GridEstimator : IEstimator
{
    public string Name => "grid";

    public string? RefuseModel(IModel model) => model is IDensityModel or IFilterModel ? Likelihoods.RefuseModel(model) : "it has no density";

    public string? Refuse(EstimationProblem problem) => RefuseModel(problem.Model.Model) ?? Likelihoods.Refuse(problem);

    public Estimate Estimate(EstimationProblem problem, WorkContext context)
    {
        var (model, sample) = (problem.Model, problem.Sample);
        double[] PointAt(int step) => [.. model.Parameters.SkipLast(1).Select(p => p.Typical), model.Parameters[^1].At(step / 20.0)];
        double LogLikelihood(double[] theta) => Likelihoods.IsFiltered(model)
            ? new FilterLikelihood(model, sample).At(theta, 128, new SeededRandom(1), CancellationToken.None)
            : Sum(Likelihoods.CreateLogDensity(model, sample), theta);

        var best = Enumerable.Range(1, 19).Select(PointAt).MaxBy(LogLikelihood)!;
        var direct = new Dictionary<string, double>();
        if (model.Model is IDensityModel density)
        {
            direct["density"] = Sum(density.CreateLogDensity(sample, model.Options), model.Expand(best));
        }

        if (model.Model is IFilterModel filter)
        {
            direct["states"] = filter.CreateStep(sample, model.Options, 16).StateCount;
        }

        return new Estimate { Values = best, Likelihood = Likelihoods.Summarise(model, sample, best, LogLikelihood(best), null), Tuning = direct };
    }

    private static double Sum(IMomentFunction function, double[] theta)
    {
        var values = new SeriesMatrix(1, function.Length);
        function.Evaluate(theta, values);
        return values[0].ToArray().Sum();
    }
}

/// <summary>Traders see the fundamental a period late.</summary>
public sealed class LateNews : IAlignment
{
    public string Name => "late-news";

    public IAlignedSpan Align(AlignmentRequest request) => new StatedAlignment().Align(request with { Logs = new Delayed(request.Logs) });

    private sealed class Delayed(ILogSeries logs) : ILogSeries
    {
        public int FirstSoundRow => logs.FirstSoundRow;

        public bool HasFundamental => logs.HasFundamental;

        public double[] Price(int first, int last) => logs.Price(first, last);

        public double[] Fundamental(int first, int last) => logs.Fundamental(first - 1, last - 1);
    }
}
