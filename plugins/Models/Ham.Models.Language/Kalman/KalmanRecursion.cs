namespace Ham.Models.Language;

/// <summary>
/// The Kalman filter as states of the graph, so that the compiler gives its code and its gradient, and a zero costs nothing.
/// The covariance is kept as L D L', and renewed by weighted Gram-Schmidt (Thornton and Bierman 1977): each variance is a sum of squares,
/// as in Joseph's form. A test holds it to the filter of Ham.Numerics.
/// </summary>
internal sealed class KalmanRecursion
{
    /// <summary>The graph grows with the cube of the state's length. A longer state runs on its matrices.</summary>
    public const int LongestState = 24;

    /// <summary>A variance that dies away is set to zero here, before its inverse overflows or it slows the processor.</summary>
    private const double Vanished = 1e-200;

    private static readonly double LogTwoPi = Math.Log(2 * Math.PI);

    private readonly LinearGaussian model;
    private readonly Graph graph;
    private readonly List<Node> carried;
    private readonly Variable[] means, variances;
    private readonly Variable[][] factor;

    private KalmanRecursion(LinearGaussian model)
    {
        (this.model, graph, carried) = (model, model.Equations.Graph, model.Carried);
        static Variable[] States(int count, bool settles) =>
            [.. Enumerable.Range(0, count).Select(_ => new Variable("the filter's", VariableKind.State) { Settles = settles })];
        (means, variances) = (States(carried.Count, settles: false), States(carried.Count, settles: true));
        factor = [.. carried.Select((_, i) => States(i, settles: true))];
    }

    /// <summary>The log density of a row's data, given the rows before. The caller holds the graph's lock.</summary>
    public static Node LogDensity(LinearGaussian model)
    {
        var recursion = new KalmanRecursion(model);
        recursion.Start();
        return recursion.Step();
    }

    private void Start()
    {
        var (rows, weights) = Load([.. carried.Select(lagged => lagged.Variable!.Initial!)], readsState: false, errors: []);
        Decompose(rows, weights, (state, value) => state.Initial = value);
    }

    private Node Step()
    {
        var measurements = model.Measurements;
        Node[] values = [.. measurements.Select(one => one.Error), .. carried.Select(LinearGaussian.Next)];
        var (rows, weights) = Load(values, readsState: true, [.. measurements.Select(one => Given(one.Variance))]);
        var (logDensity, isCounted) = (Given(model.Equations.Observed.LogSlope), IsCounted());
        foreach (var (i, measurement) in measurements.Index())
        {
            graph.Place = measurement.Equation.Site.Place;
            var (error, isSeen) = (rows[i], measurement.Equation.IsPresent * isCounted);
            var variance = error.Covariance(error, weights);
            var precision = Functions.If(isSeen, 1 / variance, graph.Zero);
            logDensity -= Functions.If(isSeen, 0.5 * ((error.Mean * error.Mean * precision) + variance.Apply(Op.Log) + LogTwoPi), graph.Zero);
            for (var j = i + 1; j < rows.Length; j++)
            {
                rows[j] = rows[j].Less(Matrices.Times(error.Covariance(rows[j], weights), precision), error);
            }
        }

        // With the gain taken out of it, the means' loop is one product a row.
        var inMeans = new Affine(node => node.IsState && means.Contains(node.Variable));
        Node Gathered(Node mean) => inMeans.Split(mean) is { } form ? form.Slopes.Aggregate(form.Constant, (sum, term) => sum + (term.Value * term.Key)) : mean;
        Decompose([.. rows[measurements.Count..].Select(row => row with { Mean = Gathered(row.Mean) })], weights, (state, value) => state.Now = graph.Keep(state, value));
        return logDensity;
    }

    private Node Given(Node node) => model.Affine.Split(node)!.Constant;

    /// <summary>1 in the rows after the burn-in, whose data alone update the state.</summary>
    private Node IsCounted()
    {
        var rowsSeen = new Variable("rows", VariableKind.State) { Initial = graph.Zero };
        rowsSeen.Now = graph.Keep(rowsSeen, graph.Read(rowsSeen, 1) + 1);
        var burnIn = model.Equations.BurnIn;
        return burnIn == 0 ? graph.One : graph.Make(Op.IfLess, graph.Constant(burnIn), rowsSeen.Now, graph.One, graph.Zero);
    }

    /// <summary>Writes values in independent sources: the last row's factors, the shocks, and an error for each of the first values.</summary>
    private (Loaded[] Rows, Node[] Weights) Load(Node[] values, bool readsState, Node[] errors)
    {
        var forms = Array.ConvertAll(values, value => model.Affine.Split(value)!);
        var shocks = forms.SelectMany(form => form.Slopes.Keys).Where(Dependencies.IsShock).Distinct().ToList();
        var past = Enumerable.Range(0, readsState ? carried.Count : 0).ToList();
        Node Sum(AffineForm form, Func<int, Node> entry) =>
            past.Aggregate(graph.Zero, (sum, i) => sum + Matrices.Times(form.SlopeOf(carried[i]), entry(i)));
        Node Factor(int i, int j) => i > j ? graph.Read(factor[i][j], 1) : i == j ? graph.One : graph.Zero;
        Loaded RowOf(AffineForm form, int place) => new(
            form.Constant + Sum(form, i => graph.Read(means[i], 1)),
            [
                .. past.Select(j => Sum(form, i => Factor(i, j))),
                .. shocks.Select(form.SlopeOf),
                .. errors.Select((_, i) => i == place ? graph.One : graph.Zero),
            ]);
        return ([.. forms.Select(RowOf)], [.. past.Select(j => graph.Read(variances[j], 1)), .. shocks.Select(_ => graph.One), .. errors]);
    }

    /// <summary>Gives each of the filter's states its value, from the rows of the model's.</summary>
    private void Decompose(Loaded[] rows, Node[] weights, Action<Variable, Node> set)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            set(means[i], rows[i].Mean);
            var variance = rows[i].Covariance(rows[i], weights);
            Node UnlessVanished(Node value) => graph.Make(Op.IfLess, variance, graph.Constant(Vanished), graph.Zero, value);
            set(variances[i], UnlessVanished(variance));
            var centred = rows[i] with { Mean = graph.Zero };
            for (var j = i + 1; j < rows.Length; j++)
            {
                var slope = Matrices.Times(centred.Covariance(rows[j], weights), UnlessVanished(1 / variance));
                set(factor[j][i], slope);
                rows[j] = rows[j].Less(slope, centred);
            }
        }
    }

    /// <summary>A normal variable: its mean, and its loading on each source.</summary>
    private sealed record Loaded(Node Mean, Node[] Loadings)
    {
        /// <param name="weights">The sources' variances.</param>
        public Node Covariance(Loaded other, Node[] weights) =>
            Loadings.Zip(weights, Matrices.Times).Zip(other.Loadings, Matrices.Times).Aggregate(Mean.Graph.Zero, (sum, term) => sum + term);

        public Loaded Less(Node slope, Loaded other) =>
            new(Mean - Matrices.Times(slope, other.Mean), [.. Loadings.Zip(other.Loadings, (own, its) => own - Matrices.Times(slope, its))]);
    }
}
