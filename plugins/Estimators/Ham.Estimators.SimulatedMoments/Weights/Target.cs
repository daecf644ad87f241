using MathNet.Numerics.LinearAlgebra;

namespace Ham.Estimators.SimulatedMoments;

/// <summary>What a model is to match: the data's statistics m, and the weights W, the inverse of their bootstrap covariance.</summary>
internal sealed class Target
{
    private const double AcceptedShare = 0.95;

    /// <summary>Its square is W.</summary>
    private readonly Matrix<double> whitener;

    /// <exception cref="HamException">A statistic has no value on the data, or repeats others.</exception>
    public Target(EstimationProblem problem, WorkContext context)
    {
        List = new StatisticList(problem);
        var frame = Frame.OfData(List);
        Data = Array.ConvertAll(Statistics, statistic => statistic.Of(frame.Series));
        Bootstrap = BlockBootstrap.Of(problem.Options, problem.Sample);

        var draws = Bootstrap.Run(List, context);
        var deviations = Matrix<double>.Build.DenseOfRowArrays(draws);
        var means = deviations.ColumnSums() / draws.Length;
        deviations.MapIndexedInplace((_, i, value) => value - means[i]);
        var covariance = deviations.TransposeThisAndMultiply(deviations) / draws.Length;
        RequireInvertible(covariance);
        StdErrors = [.. covariance.Diagonal().PointwiseSqrt()];
        whitener = covariance.Cholesky().Factor.Inverse();
        AcceptedJ = draws.Select(J).Order().ElementAt((int)(AcceptedShare * draws.Length) - 1);
    }

    public StatisticList List { get; }

    public ChosenStatistic[] Statistics => List.Chosen;

    public BlockBootstrap Bootstrap { get; }

    public double[] Data { get; }

    public double[] StdErrors { get; }

    /// <summary>The 95% quantile of the bootstrap draws' own J.</summary>
    public double AcceptedJ { get; }

    /// <summary>The differences from the data, in units in which J is their sum of squares.</summary>
    public Vector<double> Errors(double[] statistics) => whitener * Vector<double>.Build.Dense(Data.Length, i => statistics[i] - Data[i]);

    public double J(double[] statistics) => Errors(statistics).Sum(error => error * error);

    private void RequireInvertible(Matrix<double> covariance)
    {
        var solver = new VarianceSolver(Data.Length);
        var undefined = Array.FindIndex(Data, value => !double.IsFinite(value));
        if (undefined >= 0 || !solver.TryFactor(covariance.ToRowMajorArray()))
        {
            var index = undefined >= 0 ? undefined : solver.RedundantRow;
            var example = List.Series.All.Any(series => series.HasGaps) ? "no two cells lie that lag apart" : "most returns are zero";
            var cause = double.IsFinite(Data[index] + covariance[index, index]) ? "is constant, or follows from the others" : $"has no value, as when {example}";
            throw new HamException($"On the data or its bootstrap draws, the statistic {Statistics[index].Name} {cause}. Leave it out of '{StatisticList.Option}'.");
        }
    }
}
