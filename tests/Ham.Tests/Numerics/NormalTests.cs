namespace Ham.Tests;

public class NormalTests
{
    /// <summary>From mpmath at 60 digits.</summary>
    [Theory]
    [InlineData(0, 0.5, 0.39894228040143268)]
    [InlineData(0.5, 0.3085375387259869, 0.35206532676429948)]
    [InlineData(-1, 0.15865525393145705, 0.24197072451914335)]
    [InlineData(2.5, 0.0062096653257761352, 0.017528300493568537)]
    [InlineData(5, 2.8665157187919391e-7, 1.4867195147342977e-6)]
    [InlineData(-8, 6.2209605742717841e-16, 5.0522710835368923e-15)]
    [InlineData(12, 1.776482112077679e-33, 2.1463837356630603e-32)]
    [InlineData(20, 2.7536241186062337e-89, 5.5209483621597632e-88)]
    [InlineData(30, 4.9067139271481871e-198, 1.4736461348785475e-196)]
    [InlineData(37, 5.7255712225245768e-300, 2.1200065515246056e-298)]
    [InlineData(1e9, 0, 0)]
    [InlineData(double.NegativeInfinity, 0, 0)]
    public void Every_width_matches_certified_values(double x, double tail, double density)
    {
        foreach (var (densities, tails) in AtEveryWidth([.. Enumerable.Repeat(x, 8)]))
        {
            Assert.All(densities, value => Close.Relative(density, value, 2e-15));
            Assert.All(tails, value => Close.Relative(tail, value, 2e-15));
        }
    }

    [Fact]
    public void Every_width_matches_the_scalar_library_from_tail_to_tail()
    {
        double[] x = [.. Enumerable.Range(-4000, 8000).Select(i => i * 0.009)];
        foreach (var (densities, tails) in AtEveryWidth(x))
        {
            for (var i = 0; i < x.Length; i++)
            {
                Close.Relative(Math.Exp(-x[i] * x[i] / 2) / Math.Sqrt(2 * Math.PI), densities[i], 1e-14);
                Close.Relative(MathNet.Numerics.SpecialFunctions.Erfc(Math.Abs(x[i]) / Math.Sqrt(2)) / 2, tails[i], 1e-12);
            }
        }
    }

    [Fact]
    public void NaN_stays_NaN() =>
        Assert.All(AtEveryWidth([.. Enumerable.Repeat(double.NaN, 8)]), result => Assert.All(result.Tail, value => Assert.True(double.IsNaN(value))));

    private static (double[] Density, double[] Tail)[] AtEveryWidth(double[] x) => [At<Lanes512>(x), At<Lanes256>(x), At<Lanes128>(x), At<Lanes64>(x)];

    private static (double[] Density, double[] Tail) At<T>(double[] x)
        where T : struct, ILanes<T>
    {
        var (density, tail) = (new double[x.Length], new double[x.Length]);
        new Normal.DensityKernel(x, density).Run<T>();
        new Normal.TailKernel(x, density, tail).Run<T>();
        return (density, tail);
    }
}
