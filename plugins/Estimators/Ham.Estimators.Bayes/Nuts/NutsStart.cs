namespace Ham.Estimators.Bayes;

/// <summary>Where the chains begin, and under what metric.</summary>
/// <param name="Centres">The chains take them in turn.</param>
internal sealed record NutsStart(IReadOnlyList<double[]> Centres, Metric Metric, bool IsAtPeak)
{
    /// <summary>Up to this many parameters all are dense. Beyond it only those that are in no family, if they are few enough.</summary>
    private const int MostAllDense = 40, MostDense = 100;

    private const int MostTries = 200;

    /// <summary>The metric is the curvature at the largest peak.</summary>
    public static NutsStart AtPeaks(IReadOnlyList<Peak> peaks)
    {
        var size = peaks[0].Centre.Count;
        var metric = new Metric([.. Enumerable.Range(0, size)], peaks[0].Axes, new double[size]);
        return new([.. peaks.Select(peak => Blocks.Padded(peak.Centre.ToArray(), size))], metric, IsAtPeak: true);
    }

    /// <summary>The first point that has a density, from the likeliest start on, with every shock zero; null if none has.</summary>
    public static double[]? FirstDefined(EstimationProblem problem, Prior prior, Target target, WorkContext context)
    {
        IEnumerable<double[]> Candidates()
        {
            if (prior.Start is { } start)
            {
                yield return prior.ToPoint(start);
            }

            yield return prior.Plausible(prior.ToPoint(problem.StartingPoints is [var given, ..] ? given : MultiStart.Centre(problem)));
            foreach (var values in MultiStart.Spread(problem, MostTries, context.Random("start")))
            {
                yield return prior.Plausible(prior.ToPoint(values));
            }
        }

        return Candidates().Select(point => Blocks.Padded(point, target.Dimensions)).FirstOrDefault(point => double.IsFinite(HeightAt(point, target)));
    }

    /// <summary>The metric is each family's curvature by itself. Null if no point that was tried has a density.</summary>
    public static NutsStart? WithoutPeak(EstimationProblem problem, Prior prior, Target target, WorkContext context)
    {
        double Height(double[] point) => HeightAt(point, target);
        if (FirstDefined(problem, prior, target, context) is not { } centre)
        {
            return null;
        }

        // Each standardised member begins where its own data put it, unless that is worse.
        Standardiser.Refit(prior, target, [centre]);
        double[] informed = [.. centre.Select((coordinate, j) => prior.IsStandardised(j) ? 0 : coordinate)];
        centre = Height(informed) > Height(centre) ? informed : centre;

        var byFamily = prior.Parameters.Index().DistinctBy(parameter => parameter.Item.Family).ToDictionary(
            parameter => parameter.Item.Family, parameter => GradientClimb.Reach(Height, centre, parameter.Index));
        double[] scales = [.. Enumerable.Range(0, target.Dimensions).Select(j => j < prior.Parameters.Count ? byFamily[prior.Parameters[j].Family] : 1)];
        return new([centre], Metric.Diagonal(DensePlaces(prior.Parameters), scales), IsAtPeak: false);
    }

    /// <summary>Puts a chain at random near its centre, as far out as has a density.</summary>
    public void Place(NutsChain chain, int number, SeededRandom random)
    {
        const int Tries = 8;
        var noise = Blocks.Padded([.. Enumerable.Range(0, Metric.Dimensions).Select(_ => random.NextNormal())], Metric.Dimensions);
        for (var tries = 0; tries <= Tries; tries++)
        {
            double[] point = [.. Centres[number % Centres.Count]];
            Metric.Move(noise, tries == Tries ? 0 : Math.Pow(0.5, tries), point);
            chain.Trajectory.Place(point, Metric);
            if (double.IsFinite(chain.Trajectory.LogDensity))
            {
                return;
            }
        }
    }

    private static double HeightAt(double[] point, Target target)
    {
        var gradient = new double[point.Length];
        var height = target.Evaluate(point, gradient);
        return Array.TrueForAll(gradient, double.IsFinite) ? height : double.NegativeInfinity;
    }

    private static int[] DensePlaces(IReadOnlyList<Parameter> parameters)
    {
        int[] places = [.. Enumerable.Range(0, parameters.Count).Where(j => parameters.Count <= MostAllDense || parameters[j].Family == parameters[j].Name)];
        return places.Length <= MostDense ? places : [];
    }
}
