using MathNet.Numerics;

namespace Ham.Models.Language;

// The laws on an interval.
internal static partial class Laws
{
    private sealed class Uniform() : Law("uniform", "low", "high")
    {
        public override PriorLaw? Prior { get; } =
            new(-Infinity, Infinity, (a, x) => Math.Clamp((x - a[0]) / (a[1] - a[0]), 0, 1));

        protected override string? Need(double[] a) => a[0] > a[1] ? "the low end first" : null;

        protected override Distribution Define(Node[] a) => Of(a[0], a[1]);

        protected override ScoreMap Scores(Node[] a) => ScoresOf(a[0], a[1]);

        private static Distribution Of(Node low, Node high) => new(
            0.5 * (low + high),
            Square(high - low) / 12,
            x => WhereAtMost(low, x, WhereAtMost(x, high, -Log(high - low))),
            shocks => low + ((high - low) * shocks.Uniform()));

        private static ScoreMap ScoresOf(Node low, Node high) =>
            new(score => low + ((high - low) * Chance(score)), (x, _) => ((x - low) / (high - low)).Apply(Op.NormalQuantile));
    }

    private sealed class Beta() : Law("beta", "a", "b")
    {
        public override PriorLaw? Prior { get; } =
            new(0, 1, (a, x) => ArePositive(a) ? SpecialFunctions.BetaRegularized(a[0], a[1], x) : double.NaN);

        protected override string? Need(double[] a) => NeedBothPositive(a);

        protected override Distribution Define(Node[] a) => Of(a[0], a[1]);

        protected override ScoreMap Scores(Node[] a) => ScoresOf(a[0], a[1]);

        private static Distribution Of(Node a, Node b)
        {
            Node LogDensity(Node x)
            {
                var total = a + b;
                var kernels = GammaKernel(a, total / a * x) + GammaKernel(b, total / b * (1 - x)) - GammaPeak(total);
                return WherePositive(x, WherePositive(1 - x, kernels - Log(x * (1 - x))));
            }

            Node Draw(Shocks shocks) => (DrawLogGamma(a, shocks) - DrawLogGamma(b, shocks)).Apply(Op.Logistic);

            return new(a / (a + b), a * b / (Square(a + b) * (a + b + 1)), LogDensity, Draw);
        }

        private static ScoreMap ScoresOf(Node a, Node b) => new(
            score => a.Graph.Make(Op.BetaAtScore, a, b, score).Apply(Op.Logistic),
            (x, _) => a.Graph.Make(Op.BetaScore, a, b, LogOdds(x)));
    }
}
