namespace Ham.Tests;

/// <summary>A built-in model with one more parameter that it ignores, or with one moment rescaled, shifted or repeated.</summary>
internal sealed class AlteredMoments(string name, IMomentModel inner) : IMomentModel
{
    public string Name => name;

    public IReadOnlyList<OptionSpec> Options => inner.Options;

    public (int Moment, double Factor) Rescale { get; init; } = (0, 1);

    public (int Moment, double Amount) Shift { get; init; }

    public int? Repeat { get; init; }

    public bool HasIdleParameter { get; init; }

    public static IMomentModel Full => Studies.Catalog.All<IMomentModel>().Single(model => model.Name == "full");

    public IReadOnlyList<Parameter> GetParameters(OptionValues options) => [.. inner.GetParameters(options), .. HasIdleParameter ? [new Parameter("idle", 0, 1)] : Array.Empty<Parameter>()];

    public IReadOnlyDictionary<string, double> SuggestStart(Sample sample, OptionValues options) => inner.SuggestStart(sample, options);

    public IMomentFunction CreateMoments(Sample sample, OptionValues options) => new Function(this, inner.CreateMoments(sample, options));

    private sealed class Function(AlteredMoments owner, IMomentFunction inner) : IMomentFunction
    {
        public IReadOnlyList<Moment> Moments { get; } = owner.Repeat is null ? inner.Moments : [.. inner.Moments, new("copy", "a repeated moment")];

        public int Length => inner.Length;

        public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix values)
        {
            inner.Evaluate(theta, values);
            Series.Affine(values[owner.Rescale.Moment], owner.Rescale.Factor, 0, values[owner.Rescale.Moment]);
            Series.Affine(values[owner.Shift.Moment], 1, owner.Shift.Amount, values[owner.Shift.Moment]);
            if (owner.Repeat is { } repeated)
            {
                Series.Affine(values[repeated], 3, 0, values[values.Count - 1]);
            }
        }
    }
}
