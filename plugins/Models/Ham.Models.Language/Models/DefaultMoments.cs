using System.Runtime.CompilerServices;

namespace Ham.Models.Language;

/// <summary>The moments of a file that declares none: the error times <see cref="DefaultInstruments"/>, and one for the variance of its law.</summary>
internal sealed class DefaultMoments : IDifferentiableMoments
{
    private readonly RowMoments parts;
    private readonly SeriesMatrix instruments, partValues, partWeights;

    public DefaultMoments(CompiledModel model, Sample sample)
    {
        parts = new RowMoments(model, "default moments", () => [.. Parts(model.Equations.Observed.Each[0])], sample);
        var chosen = DefaultInstruments.Values(sample, model.Parameters, rows => new MeanOfObserved(model, rows));
        instruments = new SeriesMatrix(chosen.Count, Length);
        foreach (var (i, (_, values)) in chosen.Index())
        {
            values.AsSpan(^Length..).CopyTo(instruments[i]);
        }

        var descriptions = chosen.Select(instrument => $"the error times {instrument.Description}").Concat(parts.Moments.Skip(1).Select(part => part.Description));
        Moments = [.. descriptions.Select((description, i) => new Moment($"g{i + 1}", description))];
        (partValues, partWeights) = (new SeriesMatrix(parts.Moments.Count, Length), new SeriesMatrix(parts.Moments.Count, Length));
    }

    public IReadOnlyList<Moment> Moments { get; }

    public int Length => parts.Length;

    private bool HasVariance => partValues.Count > 1;

    public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix values)
    {
        parts.Evaluate(theta, partValues);
        for (var i = 0; i < instruments.Count; i++)
        {
            values.Padded(i).Clear();
            Simd.Run(new AddProduct(partValues.Padded(0), instruments.Padded(i), values.Padded(i)));
        }

        if (HasVariance)
        {
            partValues[1].CopyTo(values[instruments.Count]);
        }
    }

    public void Gradient(ReadOnlySpan<double> theta, SeriesMatrix weights, Span<double> gradient)
    {
        partWeights.Padded(0).Clear();
        for (var i = 0; i < instruments.Count; i++)
        {
            Simd.Run(new AddProduct(weights.Padded(i), instruments.Padded(i), partWeights.Padded(0)));
        }

        if (HasVariance)
        {
            weights[instruments.Count].CopyTo(partWeights[1]);
        }

        parts.Gradient(theta, partWeights, gradient);
    }

    public bool DependsOn(int moment, int parameter) => parts.DependsOn(moment < instruments.Count ? 0 : 1, parameter);

    private static IEnumerable<MomentEquation> Parts(Observation market)
    {
        yield return new(new Moment("e", "the error"), market.Error, null, null);
        if (market.Variance is { } variance)
        {
            yield return new(new Moment("v", "the squared error less its variance"), (market.Error * market.Error) - variance, null, null);
        }
    }

    /// <summary>The instruments are slopes of the mean in the observed variable's own units, as the error is.</summary>
    private sealed class MeanOfObserved(CompiledModel model, Sample sample) : IReturnFunction
    {
        private readonly RowEvaluator rows = model.Rows("mean", () => [model.Equations.Observed.Each[0].Mean], sample);

        public int BurnIn => model.Equations.BurnIn;

        public void Evaluate(ReadOnlySpan<double> theta, Span<double> returns, Span<double> fraction)
        {
            rows.Evaluate(theta);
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
