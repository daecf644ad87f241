namespace Ham.Models.Language;

/// <summary>The data's log density with the hidden shocks as further inputs, and its gradient by one pass back over the rows.</summary>
internal sealed class ShockDensity : IShockDensity
{
    private const string Purpose = "the density given the shocks";

    /// <summary>A uniform shock stays this far inside its range.</summary>
    private const double Edge = 1e-16;

    private readonly RowEvaluator rows;
    private readonly SeriesMatrix values, ones;
    private readonly Stretch[] stretches;

    public ShockDensity(CompiledModel model, Sample sample)
    {
        var (plan, shocks) = model.Plan(Purpose, () => Plan(model));
        rows = new RowEvaluator(plan, sample, model.Width, new SeededRandom(0));
        var counted = sample.CountedRows(plan.BurnIn);
        (values, ones) = (new SeriesMatrix(1, counted), new SeriesMatrix(1, counted));
        ones[0].Fill(1);
        Stretch Of(GroupRows group, Shock shock) => new(
            group,
            group.RegionOf(plan.Columns[new Column(shock.Read.Variable!, IsLagged: false)]),
            group.RegionOf(plan.Gradient!.Adjoints[shock.Read]),
            shock.IsInitial ? 1 : group.Length,
            shock.Read.Variable!.Kind == VariableKind.UniformShock);
        stretches = [.. rows.Groups.SelectMany(group => shocks.Select(shock => Of(group, shock)))];
        ShockCount = stretches.Sum(stretch => stretch.Count);
    }

    public int ShockCount { get; }

    /// <summary>Why the density has no gradient in the shocks; null if it has.</summary>
    public static string? Refuse(CompiledModel model, Sample sample)
    {
        var equations = model.Equations;
        if (equations.HasArrays)
        {
            return "a model with so many elements has none by its hidden variables";
        }

        bool IsMovingMean(Node node) => node.Op == Op.Mean && Dependencies.Parameters(node).Count > 0;
        if (!ReferenceEquals(sample.Calibration, sample) && Dependencies.Of([equations.Observed.LogDensity!]).Any(IsMovingMean))
        {
            return "a mean that holds a parameter has none on other rows than its own";
        }

        var random = new HashSet<Node>();
        foreach (var loop in Walk.Loops([equations.Observed.LogDensity!], Dependencies.InputsOf))
        {
            random.UnionWith(loop.Exists(node => Dependencies.IsShock(node) || Dependencies.InputsOf(node).Any(random.Contains)) ? loop : []);
        }

        // A choice between a density and none is the edge of a law's support, and no jump within it.
        bool Jumps(Node node) => node.IsChoice
            ? node.Inputs[..2].Any(random.Contains) && !node.Inputs[2..].Any(branch => branch.Is(double.NegativeInfinity))
            : node.Op is Op.Round or Op.Sign or Op.BinomialQuantile;
        return random.FirstOrDefault(Jumps) is { } jump ? $"line {jump.Place.Line} jumps as a hidden variable moves"
            : random.FirstOrDefault(node => node.Op == Op.LogOfGammaQuantile) is { } draw ? $"the hidden law on line {draw.Place.Line} has none"
            : null;
    }

    public double Evaluate(ReadOnlySpan<double> theta, ReadOnlySpan<double> shocks, Span<double> byTheta, Span<double> byShock)
    {
        for (int i = 0, first = 0; i < stretches.Length; first += stretches[i++].Count)
        {
            stretches[i].Load(shocks.Slice(first, stretches[i].Count));
        }

        rows.Evaluate(theta, values);
        rows.Gradient(ones, byTheta);
        for (int i = 0, first = 0; i < stretches.Length; first += stretches[i++].Count)
        {
            stretches[i].ReadSlopes(shocks.Slice(first, stretches[i].Count), byShock[first..]);
        }

        return values.Length * Series.Mean(values[0]);
    }

    private static ShockPlan Plan(CompiledModel model)
    {
        var (equations, density) = (model.Equations, model.Equations.Observed.LogDensity!);
        var plan = new RowPlan(equations.Graph, model.Parameters, [density], equations.BurnIn, withGradient: true);
        var inEachRow = Walk.Reach([density], node => node.IsState ? [node.Variable!.Now!] : node.Op == Op.First ? [] : node.Inputs);
        var shocks = Dependencies.Of([density]).Where(node => Dependencies.IsShock(node) && plan.Gradient!.Adjoints.ContainsKey(node));
        return new(plan, [.. shocks.Select(shock => new Shock(shock, IsInitial: !inEachRow.ContainsKey(shock)))]);
    }

    /// <param name="IsInitial">Whether only an initial value reads it, in the first row.</param>
    private sealed record Shock(Node Read, bool IsInitial);

    private sealed record ShockPlan(RowPlan Rows, Shock[] Shocks);

    /// <summary>One shock in one group's rows. A uniform one is the normal distribution function of what is sampled.</summary>
    private sealed record Stretch(GroupRows Group, Region Input, Region Adjoint, int Count, bool IsUniform)
    {
        public void Load(ReadOnlySpan<double> shocks)
        {
            var input = Group[Input];
            shocks.CopyTo(input);
            for (var i = 0; IsUniform && i < shocks.Length; i++)
            {
                input[i] = Math.Clamp(MathNet.Numerics.Distributions.Normal.CDF(0, 1, shocks[i]), Edge, 1 - Edge);
            }
        }

        public void ReadSlopes(ReadOnlySpan<double> shocks, Span<double> slopes)
        {
            Group[Adjoint][..Count].CopyTo(slopes);
            for (var i = 0; IsUniform && i < shocks.Length; i++)
            {
                slopes[i] *= MathNet.Numerics.Distributions.Normal.PDF(0, 1, shocks[i]);
            }
        }
    }
}
