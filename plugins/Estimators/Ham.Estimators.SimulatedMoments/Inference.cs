using MathNet.Numerics.LinearAlgebra;

namespace Ham.Estimators.SimulatedMoments;

/// <summary>All that is reported of a point, from shocks that the search never saw. The search's own J is too low, having fitted its shocks too.</summary>
internal sealed class Inference(EstimationProblem problem, Target target, WorkContext context)
{
    public const string FewBlocks = "few-blocks";

    /// <summary>Enough for the acceptance to within about 0.015, and for a J with little noise of its own.</summary>
    private const int FreshPaths = 1024;

    private const int SlopePaths = 192;

    /// <summary>Below this many blocks for each statistic, the weights are so noisy that J rejects a true model far too often.</summary>
    private const double FewestBlocksPerStatistic = 2;

    /// <summary>Slopes of length 1 whose least singular value is below this are taken again, over this share of their steps.</summary>
    private const double NearlyCollinear = 0.02, NarrowShare = 1e-4;

    /// <summary>Where J is smooth, the narrow differences give each slope again to within this share.</summary>
    private const double SameSlope = 0.2;

    private readonly int paths = problem.Options.Count(SimulatedMomentsEstimator.PathsOption);

    public static Estimate Failed(string where) => new()
    {
        Status = FitStatus.Failed,
        Reason = $"The simulation exploded, or gave a statistic no value, {where}. Narrow the bounds, or try 'ham simulate' there to see why.",
    };

    /// <param name="steps">The widths of the differences; null to find them.</param>
    public Estimate At(IReadOnlyList<double> theta, double[]? steps)
    {
        var all = new SimulatedSamples(problem, target.List, Math.Max(FreshPaths, paths), context.Random("fresh")).At(theta, context);
        double[][] samples = [.. all.OfType<double[]>()];
        if (samples.Length < 2)
        {
            return Failed("at this point");
        }

        var means = SimulatedSamples.Mean(samples);
        var covariance = Covariance(theta, steps);
        var acceptance = (double)samples.Count(sample => target.J(sample) < target.AcceptedJ) / all.Length;
        var summary = new SimulationSummary(acceptance, [.. target.Statistics.Select((statistic, i) =>
            new MatchedStatistic(statistic.Name, target.Data[i], target.StdErrors[i], means[i], Series.StandardDeviation([.. samples.Select(sample => sample[i])])))]);
        return new Estimate
        {
            Values = theta,
            Covariance = covariance?.Matrix ?? [],
            Test = MomentProblems.ChiSquared("J", target.J(means), means.Length - (covariance?.Rank ?? theta.Count)),
            Simulation = summary,
            Tuning = new Dictionary<string, double> { [BlockBootstrap.SizeOption] = target.Bootstrap.Size },
            Warnings = [.. covariance?.Warnings ?? [], .. Trouble(all.Length - samples.Length, all.Length, hasCovariance: covariance is not null)],
            Tables = [Comparison.Table(summary, samples.Length, problem.Model.Parts.IsMarket, target.List.Series.AreObserved)],
            Figures = [Comparison.Figure(summary, samples), .. ElementFigures.Of(problem, theta, context)],
        };
    }

    /// <summary>(1 + 1/paths) (G' W G)⁻¹; null where the point itself is rejected on these shocks.</summary>
    private InverseInformation? Covariance(IReadOnlyList<double> theta, double[]? steps)
    {
        var parameters = problem.Model.Parameters;
        var criterion = new Criterion(parameters, target, new SimulatedSamples(problem, target.List, SlopePaths, context.Random("slopes")));
        var centre = criterion.At(criterion.ToPlace(theta), context);
        if (centre.Errors is null)
        {
            return null;
        }

        int[] all = [.. Enumerable.Range(0, parameters.Count)];
        steps ??= all.Length == 0 ? [] : Criterion.StepsFor(criterion.Slopes(centre, all, LevenbergMarquardt.StartAt(centre).Steps, context));
        var slopes = criterion.Slopes(centre, all, steps, context);
        var inverse = Invert(slopes, theta);
        if (!AreNearlyCollinear(slopes))
        {
            return inverse;
        }

        // Wide differences take in some curvature, which can part two effects that are the same. Narrow ones show that,
        // unless J is a step function, whose slopes they lose.
        var narrow = criterion.Slopes(centre, all, Array.ConvertAll(steps, step => step * NarrowShare), context);
        var keepsSlopes = all.All(j => (narrow.Column(j) - slopes.Column(j)).L2Norm() <= SameSlope * slopes.Column(j).L2Norm());
        return keepsSlopes && Invert(narrow, theta) is var closer && closer.Rank < inverse.Rank ? closer : inverse;
    }

    private static bool AreNearlyCollinear(Matrix<double> slopes)
    {
        Vector<double>[] directions = [.. slopes.EnumerateColumns().Where(column => column.L2Norm() > 0).Select(column => column.Normalize(2))];
        return directions.Length > 1
            && directions.All(direction => direction.All(double.IsFinite))
            && Matrix<double>.Build.DenseOfColumnVectors(directions).Svd(computeVectors: false).S.Minimum() < NearlyCollinear;
    }

    private InverseInformation Invert(Matrix<double> slopes, IReadOnlyList<double> theta)
    {
        var parameters = problem.Model.Parameters;
        Vector<double>[] columns = [.. parameters.Select((parameter, j) => slopes.Column(j) / parameter.SlopeAt(theta[j]))];
        var information = Array.ConvertAll(columns, left => Array.ConvertAll(columns, right => left.DotProduct(right) / (1 + (1.0 / paths))));
        return Information.Invert(information, parameters);
    }

    private IEnumerable<Warning> Trouble(int exploded, int simulated, bool hasCovariance)
    {
        if (exploded > 0 || !hasCovariance)
        {
            var share = exploded > 0 ? $"{exploded} of {simulated} fresh samples exploded" : "A fresh path exploded";
            yield return new(
                WarningCodes.Explosive,
                $"{share} at this estimate. J describes the samples that did not, and the acceptance counts the others as rejected."
                + $"{(hasCovariance ? "" : " There are no standard errors.")} Narrow the bounds, or raise 'paths' so that the search sees such paths.");
        }

        var blocks = problem.Sample.Length / target.Bootstrap.Size;
        if (blocks < FewestBlocksPerStatistic * target.Statistics.Length)
        {
            yield return new(
                FewBlocks,
                $"The weights of {target.Statistics.Length} statistics rest on about {blocks} blocks of data, so J rejects too often and the standard errors are too small. "
                + $"Use fewer statistics, a smaller {BlockBootstrap.SizeOption}, or longer data.");
        }
    }
}
