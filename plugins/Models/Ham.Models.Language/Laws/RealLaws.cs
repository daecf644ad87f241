using MathNet.Numerics;
using Library = MathNet.Numerics.Distributions;

namespace Ham.Models.Language;

// The laws on the whole line.
internal static partial class Laws
{
    private sealed class Normal() : Law(NormalName, "mean", "sd")
    {
        public override PriorLaw? Prior { get; } =
            new(-Infinity, Infinity, (a, x) => Below((x - a[0]) / a[1]), CentrePlace: 0) { IsSymmetric = true };

        public static Distribution Of(Node mean, Node sd) => new(
            mean,
            sd * sd,
            x => (-0.5 * Square((x - mean) / sd)) - (Log(sd) + LogRootTwoPi),
            shocks => mean + (sd * shocks.Normal()));

        public static ScoreMap ScoresOf(Node mean, Node sd) => new(score => mean + (sd * score), (x, _) => (x - mean) / sd);

        public static double Below(double z) => double.IsNaN(z) ? z : 0.5 * SpecialFunctions.Erfc(-z / Constants.Sqrt2);

        protected override string? Need(double[] a) => NeedSd(a[1]);

        protected override Distribution Define(Node[] a) => Of(a[0], a[1]);

        protected override ScoreMap Scores(Node[] a) => ScoresOf(a[0], a[1]);
    }

    private sealed class StudentT() : Law("student_t", "df", "centre", "scale")
    {
        public override PriorLaw? Prior { get; } =
            new(-Infinity, Infinity, (a, x) => Below(a[0], (x - a[1]) / a[2]), CentrePlace: 1) { IsSymmetric = true };

        public static Distribution Of(Node df, Node centre, Node scale)
        {
            Node LogDensity(Node x)
            {
                var half = 0.5 * df;
                var exact = LogGamma(half + 0.5) - LogGamma(half) - (0.5 * Log(half));
                var constant = ByShape(half, exact, OddSeries(half, -1.0 / 8, 1.0 / 192, -1.0 / 640)) - LogRootTwoPi - Log(scale);
                return constant - ((half + 0.5) * (Square((x - centre) / scale) / df).Apply(Op.LogOnePlus));
            }

            // Bailey's (1994) polar method, with the radius and the angle taken from two normal numbers.
            Node Draw(Shocks shocks)
            {
                var z = shocks.Normal();
                var radius = Square(z) + Square(shocks.Normal());
                return centre + (scale * z * (df * ExpLessOne(radius / df) / radius).Apply(Op.Sqrt));
            }

            return new(centre, WhereAbove(df, 2, Square(scale) * df / (df - 2), double.PositiveInfinity), LogDensity, Draw);
        }

        /// <summary>Where it has no variance, its scale stands for its sd.</summary>
        public static ScoreMap ScoresOf(Node df, Node centre, Node scale) => new(
            score => centre + (scale * df.Graph.Make(Op.StudentAtScore, df, score)),
            (x, _) => df.Graph.Make(Op.StudentScore, df, (x - centre) / scale))
        {
            Sd = df.Graph.Make(Op.IfLess, df.Graph.Constant(2), df, scale * (df / (df - 2)).Apply(Op.Sqrt), scale),
        };

        protected override string? Need(double[] a) => a[0] <= 0 ? "a df above 0" : NeedScale(a[2]);

        protected override Distribution Define(Node[] a) => Of(a[0], a[1], a[2]);

        protected override ScoreMap Scores(Node[] a) => ScoresOf(a[0], a[1], a[2]);

        private static double Below(double df, double z) => df > 0 ? Library.StudentT.CDF(0, 1, df, z) : double.NaN;
    }

    private sealed class Cauchy() : Law("cauchy", "centre", "scale")
    {
        public override PriorLaw? Prior { get; } =
            new(-Infinity, Infinity, (a, x) => Math.Atan2(a[1], a[0] - x) / Math.PI, CentrePlace: 0) { IsSymmetric = true };

        protected override string? Need(double[] a) => NeedScale(a[1]);

        protected override Distribution Define(Node[] a) => StudentT.Of(a[0].Graph.One, a[0], a[1]);

        protected override ScoreMap Scores(Node[] a) => StudentT.ScoresOf(a[0].Graph.One, a[0], a[1]);
    }

    private sealed class Laplace() : Law("laplace", "centre", "scale")
    {
        public override PriorLaw? Prior { get; } =
            new(-Infinity, Infinity, (a, x) => Below((x - a[0]) / a[1]), CentrePlace: 0) { IsSymmetric = true };

        protected override string? Need(double[] a) => NeedScale(a[1]);

        protected override Distribution Define(Node[] a) => Of(a[0], a[1]);

        protected override ScoreMap Scores(Node[] a) => ScoresOf(a[0], a[1]);

        private static Distribution Of(Node centre, Node scale)
        {
            Node Draw(Shocks shocks)
            {
                var u = shocks.Uniform();
                Node Tail(Node share) => Log(u.Graph.Make(Op.Min, 2 * share, u.Graph.One));
                return centre + (scale * (Tail(u) - Tail(1 - u)));
            }

            return new(centre, 2 * Square(scale), x => -((x - centre).Apply(Op.Abs) / scale) - Log(2 * scale), Draw);
        }

        private static ScoreMap ScoresOf(Node centre, Node scale)
        {
            static Node SizeAt(Node score) => -(2 * Chance(-score.Apply(Op.Abs))).Apply(Op.Log);
            Node ScoreOf(Node error) => -error.Apply(Op.Sign) * (0.5 * (-error.Apply(Op.Abs) / scale).Apply(Op.Exp)).Apply(Op.NormalQuantile);
            return new(score => centre + (scale * score.Apply(Op.Sign) * SizeAt(score)), (x, _) => ScoreOf(x - centre)) { Sd = Math.Sqrt(2) * scale };
        }

        private static double Below(double z) => z < 0 ? 0.5 * Math.Exp(z) : 1 - (0.5 * Math.Exp(-z));
    }
}
