using MathNet.Numerics;

namespace Ham.Models.Language;

// The laws on the positive numbers.
internal static partial class Laws
{
    private sealed class Exponential() : Law("exponential", "rate")
    {
        public override PriorLaw? Prior { get; } =
            new(0, Infinity, (a, x) => -SpecialFunctions.Expm1(-a[0] * x));

        protected override string? Need(double[] a) => a[0] <= 0 ? "a rate above 0" : null;

        protected override Distribution Define(Node[] a) => Of(a[0]);

        protected override ScoreMap Scores(Node[] a) => ScoresOf(a[0]);

        private static Distribution Of(Node rate) => new(
            1 / rate,
            1 / Square(rate),
            x => WhereAtMost(x.Graph.Zero, x, Log(rate) - (rate * x)),
            shocks => -Log(1 - shocks.Uniform()) / rate);

        private static ScoreMap ScoresOf(Node rate) =>
            new(score => -Chance(-score).Apply(Op.Log) / rate, (x, _) => -(-(rate * x)).Apply(Op.Exp).Apply(Op.NormalQuantile));
    }

    private sealed class LogNormal() : Law("lognormal", "mean of the log", "sd of the log")
    {
        public override PriorLaw? Prior { get; } =
            new(0, Infinity, (a, x) => Normal.Below((Math.Log(x) - a[0]) / a[1]), CentrePlace: 0) { IsInLogs = true };

        protected override string? Need(double[] a) => NeedSd(a[1]);

        protected override Distribution Define(Node[] a) => Of(a[0], a[1]);

        protected override ScoreMap Scores(Node[] a) => Normal.ScoresOf(a[0], a[1]).Exponentiated(a[0].Graph.One);

        private static Distribution Of(Node mu, Node sigma)
        {
            var (inLogs, mean) = (Normal.Of(mu, sigma), (mu + (0.5 * Square(sigma))).Apply(Op.Exp));
            return new(
                mean,
                Square(mean) * ExpLessOne(Square(sigma)),
                x => WherePositive(x, inLogs.LogDensity(Log(x)) - Log(x)),
                shocks => inLogs.Draw(shocks).Apply(Op.Exp));
        }
    }

    private sealed class Gamma() : Law("gamma", "shape", "rate")
    {
        public override PriorLaw? Prior { get; } =
            new(0, Infinity, (a, x) => ArePositive(a) ? SpecialFunctions.GammaLowerRegularized(a[0], a[1] * x) : double.NaN);

        /// <summary>The log of a gamma variable of rate 1.</summary>
        public static ScoreMap ScoresOfLog(Node shape) =>
            new(score => shape.Graph.Make(Op.GammaAtScore, shape, score), (x, _) => shape.Graph.Make(Op.GammaScore, shape, x));

        protected override string? Need(double[] a) => NeedBothPositive(a);

        protected override Distribution Define(Node[] a) => Of(a[0], a[1]);

        protected override ScoreMap Scores(Node[] a) => ScoresOfLog(a[0]).Exponentiated(a[1]);

        private static Distribution Of(Node shape, Node rate) => new(
            shape / rate,
            shape / Square(rate),
            x => WherePositive(x, GammaKernel(shape, rate / shape * x) - Log(x)),
            shocks => DrawLogGamma(shape, shocks).Apply(Op.Exp) / rate);
    }

    private sealed class InverseGamma() : Law("inverse_gamma", "shape", "scale")
    {
        public override PriorLaw? Prior { get; } =
            new(0, Infinity, (a, x) => ArePositive(a) ? SpecialFunctions.GammaUpperRegularized(a[0], a[1] / x) : double.NaN);

        protected override string? Need(double[] a) => NeedBothPositive(a);

        protected override Distribution Define(Node[] a) => Of(a[0], a[1]);

        protected override ScoreMap Scores(Node[] a) => Gamma.ScoresOfLog(a[0]).Negated().Exponentiated(1 / a[1]);

        private static Distribution Of(Node shape, Node scale) => new(
            WhereAbove(shape, 1, scale / (shape - 1), double.PositiveInfinity),
            WhereAbove(shape, 2, Square(scale / (shape - 1)) / (shape - 2), double.PositiveInfinity),
            x => WherePositive(x, GammaKernel(shape, scale / shape / x) - Log(x)),
            shocks => scale / DrawLogGamma(shape, shocks).Apply(Op.Exp));
    }
}
