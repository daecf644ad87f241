namespace Ham.Models.Language;

// The laws on the whole numbers from zero.
internal static partial class Laws
{
    /// <summary>The greatest chance below 1.</summary>
    private const double AlmostSure = 1 - 1.2e-16;

    /// <summary>A law on the whole numbers from zero, by the randomised quantile of Dunn and Smyth (1996).</summary>
    /// <param name="quantile">The count at a chance.</param>
    /// <param name="scoreUpTo">The normal quantile of the chance of at most some count.</param>
    private static ScoreMap CountScores(Func<Node, Node> quantile, Func<Node, Node> scoreUpTo)
    {
        static Node Between(Node from, Node to, Node choice) =>
            (Chance(from) + (Chance(choice) * (Chance(to) - Chance(from)))).Apply(Op.NormalQuantile);

        Node ScoreOf(Node x, Node choice)
        {
            var (graph, count) = (x.Graph, x.Apply(Op.Round));
            var from = graph.Make(Op.IfLess, graph.Zero, count, scoreUpTo(count - 1), graph.Constant(double.NegativeInfinity));
            var to = scoreUpTo(count);
            return graph.Make(Op.IfLess, graph.Zero, from, -Between(-from, -to, choice), Between(from, to, choice));
        }

        return new(score => quantile(score.Graph.Make(Op.Min, Chance(score), score.Graph.Constant(AlmostSure))), ScoreOf);
    }

    private sealed class Bernoulli() : Law("bernoulli", "p")
    {
        public override PriorLaw? Prior => null;

        protected override string? Need(double[] a) => NeedChance(a[0]);

        protected override Distribution Define(Node[] a) => Of(a[0]);

        protected override ScoreMap Scores(Node[] a) => ScoresOf(a[0]);

        private static Distribution Of(Node p) => Binomial.Of(p.Graph.One, p) with
        {
            // The last branch keeps a chance that is NaN from passing for zero.
            Draw = shocks => p.Graph.Make(Op.IfLess, shocks.Uniform(), p, p.Graph.One, 0 * p),
        };

        /// <summary>It draws with no call for each lane, since there may be one for every agent.</summary>
        private static ScoreMap ScoresOf(Node p) =>
            Binomial.ScoresOf(p.Graph.One, p) with { ValueAt = score => p.Graph.Make(Op.IfLess, Chance(-score), p, p.Graph.One, 0 * p) };
    }

    private sealed class Binomial() : Law("binomial", "n", "p")
    {
        public override PriorLaw? Prior => null;

        public static Distribution Of(Node n, Node p)
        {
            Node LogDensity(Node x)
            {
                var k = x.Apply(Op.Round);
                var choices = LogGamma(n + 1) - LogGamma(k + 1) - LogGamma(n - k + 1);
                return WhereAtMost(x.Graph.Zero, k, WhereAtMost(k, n, choices + TimesLog(k, p) + TimesLog(n - k, 1 - p)));
            }

            return new(n * p, n * p * (1 - p), LogDensity, shocks => n.Graph.Make(Op.BinomialQuantile, n, p, shocks.Uniform()));
        }

        public static ScoreMap ScoresOf(Node n, Node p)
        {
            var graph = n.Graph;
            Node ScoreUpTo(Node k) =>
                graph.Make(Op.IfLess, k, n, -graph.Make(Op.BetaScore, k + 1, n - k, LogOdds(p)), graph.Constant(double.PositiveInfinity));
            return CountScores(chance => graph.Make(Op.BinomialQuantile, n, p, chance), ScoreUpTo);
        }

        protected override string? Need(double[] a) => NeedChance(a[1]) ?? (a[0] < 0 || a[0] % 1 > 0 ? "a whole n of 0 or more" : null);

        protected override Distribution Define(Node[] a) => Of(a[0], a[1]);

        protected override ScoreMap Scores(Node[] a) => ScoresOf(a[0], a[1]);
    }

    private sealed class Poisson() : Law("poisson", "mean")
    {
        /// <summary>With this many trials, the binomial law is Poisson's to every digit.</summary>
        private const double Trials = 1e30;

        public override PriorLaw? Prior => null;

        protected override string? Need(double[] a) => a[0] < 0 ? "a mean of 0 or more" : null;

        protected override Distribution Define(Node[] a) => Of(a[0]);

        protected override ScoreMap Scores(Node[] a) => ScoresOf(a[0]);

        private static Distribution Of(Node mean)
        {
            Node LogDensity(Node x)
            {
                var k = x.Apply(Op.Round);
                return WhereAtMost(x.Graph.Zero, k, WhereAtMost(x.Graph.Zero, mean, TimesLog(k, mean) - mean - LogGamma(k + 1)));
            }

            return new(mean, mean, LogDensity, shocks => mean.Graph.Make(Op.BinomialQuantile, mean.Graph.Constant(Trials), mean / Trials, shocks.Uniform()));
        }

        private static ScoreMap ScoresOf(Node mean)
        {
            var graph = mean.Graph;
            return CountScores(
                chance => graph.Make(Op.BinomialQuantile, graph.Constant(Trials), mean / Trials, chance),
                k => -graph.Make(Op.GammaScore, k + 1, mean.Apply(Op.Log)));
        }
    }
}
