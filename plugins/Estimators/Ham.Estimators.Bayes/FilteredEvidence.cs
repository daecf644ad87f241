using MathNet.Numerics.LinearAlgebra;

namespace Ham.Estimators.Bayes;

/// <summary>
/// The evidence of a posterior that was sampled with its hidden shocks, which are too many to bridge. The filter integrates them out
/// without bias, and the parameters are drawn from a t law that is fitted to the draws.
/// </summary>
internal static class FilteredEvidence
{
    private const int Batch = 200, MostBatches = 15, FewestBatches = 2, MostFitted = 2000;

    /// <summary>Batches are added until the error is this small.</summary>
    private const double WantedError = 0.07;

    /// <param name="draws">By parameter, chain and step.</param>
    public static (double Value, double Error) Of(EstimationProblem problem, Prior prior, double[][][] draws, WorkContext context)
    {
        var every = 1 + (draws[0].Sum(chain => chain.Length) / MostFitted);
        var points = draws[0].SelectMany((chain, c) => chain.Select((_, step) => (c, step)).Where(at => at.step % every == 0))
            .Select(at => Vector<double>.Build.Dense(prior.ToPoint(Array.ConvertAll(draws, parameter => parameter[at.c][at.step]))))
            .ToList();
        var peak = Peak.Around(points);
        var proposal = new Proposal([peak]);
        var search = new FilterSearch(problem, prior.InOpenSpace, context) { Coordinates = prior };
        var logPosterior = search.On(search.Particles(prior.ToValues([.. peak.Centre]), Posterior.FilterSd));
        var logWeights = new List<double>();
        for (var batches = 1; ; batches++)
        {
            var (batch, part) = (new double[Batch], context.Part($"evidence {batches}"));
            part.For(Batch, i =>
            {
                var point = proposal.Draw(part.Random($"point {i}"));
                var value = logPosterior([.. point], part.Random($"filter {i}"));
                batch[i] = double.IsFinite(value) ? value - proposal.LogDensity(point) : double.NegativeInfinity;
            });
            logWeights.AddRange(batch);
            var evidence = FilterReport.LogOfMean(logWeights);
            if (batches == MostBatches || (batches >= FewestBatches && evidence.Error <= WantedError))
            {
                return evidence;
            }
        }
    }
}
