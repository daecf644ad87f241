using Ham.Diagnostics.Identification;
using MathNet.Numerics.LinearAlgebra;

namespace Ham.Tests;

public class RankTests
{
    [Fact]
    public void Matches_Statas_robust_rk_LM()
    {
        var data = Matrix<double>.Build.DenseOfRows(File.ReadLines(Files.Shared("data/peers/kp_sim_data.csv")).Skip(1).Select(line => line.Split(',').Select(text => double.Parse(text))));
        var controls = data.SubMatrix(0, data.RowCount, 0, 2).InsertColumn(0, Vector<double>.Build.Dense(data.RowCount, 1));
        Matrix<double> PartialledAndWhitened(int first, int count)
        {
            var columns = data.SubMatrix(0, data.RowCount, first, count);
            var residuals = columns - (controls * controls.QR().Solve(columns));
            return residuals * (residuals.TransposeThisAndMultiply(residuals) / data.RowCount).Cholesky().Factor.Inverse().Transpose();
        }

        var (instruments, endogenous) = (PartialledAndWhitened(2, 4), PartialledAndWhitened(9, 2));

        var test = RankStatistic.Test([.. instruments.EnumerateRows().Zip(endogenous.EnumerateRows(), (z, y) => z.OuterProduct(y))], 1, new(LagKernel.Bartlett, 1) { Centred = false });

        Close.Relative(172.191672, test.Statistic, 1e-7);
        Assert.Equal(3, test.Df);
    }

    [Theory]
    [MemberData(nameof(ReferenceCase.All), MemberType = typeof(ReferenceCase))]
    public void Matches_the_reference_at_its_xmm_estimate(int index)
    {
        var reference = new ReferenceCase(index);
        var at = reference.Optima("xmm").First()["estimate"]!.ToJsonString();

        var results = Studies.Run($"{{samples: [{reference.Sample()}], models: [{{name: full, at: {at}}}], estimators: [xmm], diagnostics: [kleibergen-paap]}}", Files.Shiller);

        var table = results.Diagnostics.Single().Tables.Single();
        Close.Relative((double)reference.Values["rankTestAtFullXmmEstimate"]!["statistic"]!, table.Number("rank 3", "rk"), 1e-3);
        Assert.Equal(16, table.Number("rank 0", "df"));
        Assert.Contains("not 20", table.Cell("rank 0", "remark").Text);
    }

    [Fact]
    public void A_parameter_that_the_model_ignores_leaves_the_rank_short()
    {
        var catalog = Studies.With(new AlteredMoments("padded", AlteredMoments.Full) { HasIdleParameter = true });

        var result = Studies.Run("{detrend: none, models: [padded], estimators: [xmm], diagnostics: [kleibergen-paap]}", catalog: catalog).Diagnostics.Single();

        Assert.Equal(Cell.Empty, result.Tables[0].Cell("rank 4", "p-value"));
        Assert.Equal("rank-not-rejected", result.Warnings.Single().Code);
    }
}
