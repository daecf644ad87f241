using MathNet.Numerics.LinearAlgebra;

namespace Ham.Diagnostics.Identification;

internal sealed class KleibergenPaap : IFitDiagnostic
{
    /// <summary>The test takes the eigenvalues of a matrix with a row for each cell of the Jacobian.</summary>
    private const int MostCells = 1000;

    public string Name => "kleibergen-paap";

    public string Description => "Tests the rank of the Jacobian of the unconditional moments: local identification needs full rank";

    public bool TakesAnyData => true;

    public string? Refuse(EstimationProblem problem, OptionValues options) =>
        problem.Model.Parts.Moments.Exists ? MomentProblems.RefuseData(problem) : "the model has no moments";

    public Findings Run(Fit fit, OptionValues options, WorkContext context)
    {
        if (fit.Estimator.UsesReturnsAlone)
        {
            return new Findings { NotApplicable = $"The test is of the model's own moments, which {fit.Estimator.Name} does not use. Use robust-intervals." };
        }

        fit = OmittedParameters.HoldOutsideMoments(fit);
        var (parameters, theta, sample) = (fit.Problem.Model.Parameters, fit.Estimate.Values, fit.Problem.Sample);
        var moments = fit.Problem.Model.CreateMoments(sample, MomentSet.Unconditional);
        if (parameters.Count == 0 || moments.Moments.Count == 0)
        {
            return new Findings { NotApplicable = "No unconditional moment depends on a free parameter, so there is no rank to test." };
        }

        if (moments.Moments.Count * parameters.Count > MostCells)
        {
            var size = $"{moments.Moments.Count} moments by {parameters.Count} parameters";
            return new Findings { NotApplicable = $"The Jacobian has {size}, over the test's limit of {MostCells} cells." };
        }

        var window = (fit.Estimate.Window ?? LagWindows.Default(moments.GroupLengths, sample.Conventions.LongRunVariance)) with { Symmetric = true, Centred = true };
        if (MomentProblems.ExplainSingularity(moments, window, theta) is { } singular)
        {
            return new Findings { NotApplicable = singular.Reason };
        }

        var rows = NormalisedJacobians(moments, window, parameters, theta, context.Cancellation);
        var (k, p) = (moments.Moments.Count, parameters.Count);
        var (table, warnings) = (new List<Cell[]>(), new List<Warning>());
        for (var q = Math.Min(k, p) - 1; q >= 0; q--)
        {
            var test = RankStatistic.Test(rows, q, window, context.Cancellation);
            var full = (k - q) * (p - q);
            var remark = test.Df == 0 ? "no variation in this direction" : test.Df < full ? $"df is the variance's rank, not {full}" : "";
            table.Add([$"rank {q}", test.Df == 0 ? Cell.Empty : test.Statistic, test.Df, test.PValue, remark]);
            if (q == p - 1 && !(test.PValue < 0.05) && (test.Df > 0 || p > 1))
            {
                warnings.Add(new("rank-not-rejected", $"Rank {q} is not rejected at 5%: the unconditional moments alone may not identify all {p} parameters.") { Parameters = [$"rank {q}"] });
            }
        }

        if (k < p)
        {
            warnings.Add(new("rank-not-rejected", $"{k} unconditional moments cannot have rank {p}: they do not identify all the parameters."));
        }

        string[] notes = ["Where part of the Jacobian is the same in every row, that part has no variance and is left out of the statistic and its degrees of freedom."];
        return new Findings { Tables = [new("rank", "Kleibergen-Paap rank test", ["null", "rk", "df", "p-value", "remark"], table) { Notes = notes }], Warnings = warnings };
    }

    /// <summary>Each row's Jacobian, whitened by Ω's Cholesky factor and scaled so that the mean's columns have length 1.</summary>
    private static Matrix<double>[] NormalisedJacobians(
        IMomentFunction moments, LagWindow window, IReadOnlyList<Parameter> parameters, IReadOnlyList<double> theta, CancellationToken cancellation)
    {
        var (k, length) = (moments.Moments.Count, moments.Length);
        var values = new SeriesMatrix(k, length);
        var variance = new LongRunVariance(k, length, window);
        moments.Evaluate([.. theta], values);
        variance.Compute(values);
        var whitener = Matrix<double>.Build.Dense(k, k, variance.Matrix.ToArray()).Cholesky().Factor.Inverse();
        var derivatives = Derivatives.ByRow(moments.Evaluate, k, length, parameters, theta);
        var rows = new Matrix<double>[length];
        for (var t = 0; t < length; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            rows[t] = whitener * Matrix<double>.Build.Dense(k, parameters.Count, (i, j) => derivatives[j][i][t]);
        }

        var lengths = (rows.Aggregate((sum, row) => sum + row) / length).ColumnNorms(2);
        var scale = Matrix<double>.Build.DenseDiagonal(lengths.Count, lengths.Count, j => lengths[j] > 0 ? 1 / lengths[j] : 1);
        for (var t = 0; t < length; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            rows[t] *= scale;
        }

        return rows;
    }
}
