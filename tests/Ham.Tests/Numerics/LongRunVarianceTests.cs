using MathNet.Numerics.LinearAlgebra;

namespace Ham.Tests;

public class LongRunVarianceTests
{
    [Fact]
    [Slow]
    public void The_fast_forms_equal_the_definition()
    {
        var random = new SeededRandom(1);
        for (var trial = 0; trial < 300; trial++)
        {
            var (count, length) = (1 + random.NextIndex(9), 2 + random.NextIndex(90));
            var width = 1 + random.NextIndex(trial % 3 == 0 ? 120 : 12) + (trial % 4 == 0 ? random.NextUniform() : 0);
            var window = new LagWindow(trial % 2 == 0 ? (LagKernel)random.NextIndex(3) : LagKernel.Bartlett, width) { Centred = trial % 5 != 0, Symmetric = trial % 7 != 0 };
            var series = new SeriesMatrix(count, length);
            for (var i = 0; i < count; i++)
            {
                series.Padded(i).Fill(double.NaN);
                Enumerable.Range(0, length).Select(_ => 1 + random.NextNormal()).ToArray().CopyTo(series[i]);
            }

            var variance = new LongRunVariance(count, length, window);
            variance.Compute(series);

            for (var cell = 0; cell < count * count; cell++)
            {
                Close.Relative(Definition(series[cell / count].ToArray(), series[cell % count].ToArray(), window), variance.Matrix[cell], 1e-11, floor: 1e-12);
            }
        }
    }

    [Theory]
    [InlineData(LagKernel.QuadraticSpectral, 4.5, 513, true, true)]
    [InlineData(LagKernel.QuadraticSpectral, 9, 1024, true, false)]
    [InlineData(LagKernel.QuadraticSpectral, 9, 1025, false, true)]
    [InlineData(LagKernel.Parzen, 600, 1449, true, true)]
    [InlineData(LagKernel.Bartlett, 1030, 1100, false, false)]
    public void Windows_of_many_lags_equal_the_definition_at_any_scale(LagKernel kernel, double width, int length, bool symmetric, bool centred)
    {
        var (random, series) = (new SeededRandom(5), new SeriesMatrix(2, length));
        var window = new LagWindow(kernel, width) { Symmetric = symmetric, Centred = centred };
        double[] scales = [1e6, 1e-9];
        for (var i = 0; i < 2; i++)
        {
            series.Padded(i).Fill(double.NaN);
            Enumerable.Range(0, length).Select(_ => scales[i] * (1 + random.NextNormal())).ToArray().CopyTo(series[i]);
        }

        var variance = new LongRunVariance(2, length, window);
        variance.Compute(series);

        for (var cell = 0; cell < 4; cell++)
        {
            var (i, j) = Math.DivRem(cell, 2);
            Close.Absolute(Definition(series[i].ToArray(), series[j].ToArray(), window), variance.Matrix[cell], 1e-11 * scales[i] * scales[j]);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_criterions_gradient_is_exact_under_a_window_of_many_lags(bool symmetric)
    {
        var problem = Studies.Task("{name: full, noise: true}", "{detrend: none}").Problem;
        var sample = SampleOf(1100);
        var window = new LagWindow(LagKernel.QuadraticSpectral, 5) { Symmetric = symmetric };

        var criterion = new CueCriterion(problem.Model.CreateMoments(sample, MomentSet.All), window);

        Gradients.AssertMatchesDifferences(criterion, [0.03, 0.3, 0.15, 1.5, 0.01]);

        static Sample SampleOf(int rows)
        {
            var random = new SeededRandom(6);
            double[] Draw() => [.. Enumerable.Range(0, rows).Select(_ => 0.03 * random.NextNormal())];
            return Diagnose.Series(Draw(), Draw()) with { LaggedPrice = [.. Draw()], Trend = [.. Draw()], LaggedFundamental = [.. Draw()] };
        }
    }

    /// <summary>A direct sum would take 2·10¹² multiplications. Two spikes have a variance that can be written down.</summary>
    [Fact]
    public void The_quadratic_spectral_kernel_handles_a_million_rows()
    {
        var (series, window) = (new SeriesMatrix(1, 1_000_000), new LagWindow(LagKernel.QuadraticSpectral, 50_000) { Centred = false });
        (series[0][7], series[0][900_007]) = (2, 3);
        var variance = new LongRunVariance(1, series.Length, window);

        variance.Compute(series);

        Close.Relative((4 + 9 + (12 * window.Weight(900_000))) / series.Length, variance.Matrix[0], 1e-11);
    }

    [Theory]
    [InlineData(1e6, 0)]
    [InlineData(0, 1e4)]
    [Slow]
    public void A_long_series_keeps_its_digits_with_a_large_mean_or_a_wild_first_row(double mean, double first)
    {
        var (random, series, window) = (new SeededRandom(2), new SeriesMatrix(1, 5000), new LagWindow(LagKernel.Bartlett, 20));
        double[] values = [.. Enumerable.Range(0, series.Length).Select(t => mean + random.NextNormal() + (t == 0 ? first : 0))];
        values.CopyTo(series[0]);
        var variance = new LongRunVariance(1, series.Length, window);

        variance.Compute(series);

        double[] shifted = [.. values.Select(value => value - mean)];
        Close.Relative(Definition(shifted, shifted, window), variance.Matrix[0], 1e-11);
    }

    [Fact]
    public void The_solver_agrees_with_a_library_at_sizes_around_each_vector_width()
    {
        var random = new SeededRandom(3);
        for (var size = 1; size <= 19; size++)
        {
            var matrix = Matrix<double>.Build.Dense(size, size, (i, j) => random.NextNormal() + (i == j ? 3 * size + 3 : 0));
            var right = Vector<double>.Build.Dense(size, _ => random.NextNormal());
            var (solver, solution, transposed) = (new VarianceSolver(size), new double[size], new double[size]);

            Assert.True(solver.TryFactor(matrix.ToRowMajorArray()));
            solver.Solve(right.ToArray(), solution);
            solver.SolveTransposed(right.ToArray(), transposed);

            Assert.InRange((matrix.Solve(right) - Vector<double>.Build.Dense(solution)).InfinityNorm(), 0, 1e-13);
            Assert.InRange((matrix.Transpose().Solve(right) - Vector<double>.Build.Dense(transposed)).InfinityNorm(), 0, 1e-13);
        }
    }

    [Theory]
    [InlineData(27, 3, 3)]
    [InlineData(64, 4, 4)]
    [InlineData(65, 4, 5)]
    [InlineData(125, 5, 5)]
    [InlineData(1000, 11, 10)]
    [InlineData(125_000, 57, 50)]
    public void Perfect_cubes_do_not_round_the_wrong_way(int rows, int blockSize, int publishedWidth)
    {
        Assert.Equal(blockSize, LagWindows.BlockSize(rows));
        Assert.Equal(publishedWidth, LagWindows.Default(rows, Convention.Published).Width);
    }

    private static double Definition(double[] a, double[] b, LagWindow window)
    {
        var (meanA, meanB) = window.Centred ? (a.Average(), b.Average()) : (0, 0);
        double Gamma(int lag) => Enumerable.Range(Math.Max(0, lag), a.Length - Math.Abs(lag)).Sum(t => (a[t] - meanA) * (b[t - lag] - meanB)) / a.Length;
        return Gamma(0) + Enumerable.Range(1, a.Length - 1).Sum(j => window.Weight(j) * (Gamma(j) + Gamma(window.Symmetric ? -j : j)));
    }
}
