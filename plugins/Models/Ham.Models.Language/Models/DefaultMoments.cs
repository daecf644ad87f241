using System.Runtime.CompilerServices;

namespace Ham.Models.Language;

/// <summary>One default moment: a residual, by its place among the model's, times an instrument with a value for each row of the sample.</summary>
internal sealed record DefaultCondition(int Residual, string Description, double[] Instrument);

/// <summary>
/// The moments of a file that declares none. Each equation has two residuals: its error and, with a law, the squared error
/// less its variance. They are multiplied by <see cref="DefaultInstruments"/> or, in a system, <see cref="SystemInstruments"/>.
/// </summary>
internal sealed class DefaultMoments : IDifferentiableMoments
{
    private readonly RowMoments residuals;
    private readonly int[] residualOf;
    private readonly SeriesMatrix instruments, residualValues, residualWeights;

    public DefaultMoments(CompiledModel model, Sample sample)
    {
        residuals = new RowMoments(model, "default moments", () => [.. model.Equations.Observed.Each.SelectMany(Residuals)], sample);
        var conditions = model.Equations.IsSystem ? SystemInstruments.Of(model).Conditions(sample) : OfMarket(model, sample);
        instruments = new SeriesMatrix(conditions.Count, Length);
        foreach (var (i, condition) in conditions.Index())
        {
            sample.CopyCounted(model.Equations.BurnIn, condition.Instrument, instruments[i]);
        }

        residualOf = [.. conditions.Select(condition => condition.Residual)];
        Moments = [.. conditions.Select((condition, i) => new Moment($"g{i + 1}", condition.Description))];
        residualValues = new SeriesMatrix(residuals.Moments.Count, Length);
        residualWeights = new SeriesMatrix(residuals.Moments.Count, Length);
    }

    public IReadOnlyList<Moment> Moments { get; }

    public int Length => residuals.Length;

    public IReadOnlyList<int> GroupLengths => residuals.GroupLengths;

    public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix values)
    {
        residuals.Evaluate(theta, residualValues);
        for (var i = 0; i < instruments.Count; i++)
        {
            values.Padded(i).Clear();
            Simd.Run(new AddProduct(residualValues.Padded(residualOf[i]), instruments.Padded(i), values.Padded(i)));
        }
    }

    public void Gradient(ReadOnlySpan<double> theta, SeriesMatrix weights, Span<double> gradient)
    {
        for (var k = 0; k < residualWeights.Count; k++)
        {
            residualWeights.Padded(k).Clear();
        }

        for (var i = 0; i < instruments.Count; i++)
        {
            Simd.Run(new AddProduct(weights.Padded(i), instruments.Padded(i), residualWeights.Padded(residualOf[i])));
        }

        residuals.Gradient(theta, residualWeights, gradient);
    }

    public bool DependsOn(int moment, int parameter) => residuals.DependsOn(residualOf[moment], parameter);

    private static IEnumerable<MomentEquation> Residuals(Observation equation)
    {
        yield return new(new Moment("e", "the error"), equation.Error, null, null);
        if (equation.Variance is { } variance)
        {
            var excess = Functions.If(equation.IsPresent, (equation.Error * equation.Error) - variance, variance.Graph.Zero);
            yield return new(new Moment("v", "the squared error less its variance"), excess, null, null);
        }
    }

    private static List<DefaultCondition> OfMarket(CompiledModel model, Sample sample)
    {
        var chosen = DefaultInstruments.Values(sample, model.Parameters, rows => new MeanOfObserved(model, rows));
        var conditions = chosen.Select(one => new DefaultCondition(0, $"the error times {one.Description}", one.Values)).ToList();
        if (model.Equations.Observed.Each[0].Variance is not null)
        {
            conditions.Add(new(1, "the squared error less its variance", [.. Enumerable.Repeat(1.0, sample.Length)]));
        }

        return conditions;
    }

    /// <summary>The instruments are slopes of the mean in the observed variable's own units, as the error is.</summary>
    private sealed class MeanOfObserved(CompiledModel model, Sample sample) : IReturnFunction
    {
        private readonly IRows rows = model.Rows("mean", () => [model.Equations.Observed.Each[0].Mean], sample);

        public int BurnIn => model.Equations.BurnIn;

        public void Evaluate(ReadOnlySpan<double> theta, Span<double> returns, Span<double> fraction)
        {
            rows.EvaluateAlike([.. theta]);
            rows[0].CopyTo(returns);
        }
    }

    private readonly ref struct AddProduct(Span<double> left, Span<double> right, Span<double> sum) : IKernel
    {
        private readonly Span<double> left = left, right = right, sum = sum[..left.Length];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            for (nint t = 0; t < sum.Length; t += T.Count)
            {
                T.Store(T.MultiplyAdd(T.Load(ref left[0], t), T.Load(ref right[0], t), T.Load(ref sum[0], t)), ref sum[0], t);
            }
        }
    }
}
