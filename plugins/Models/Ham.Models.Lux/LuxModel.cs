namespace Ham.Models.Lux;

/// <summary>After Lux (1995): opinion spreads by imitation and follows the last return, while fundamentalists lean against the mispricing.</summary>
public sealed class LuxModel : EquationModel
{
    public override string Name => "lux";

    public override string Description => "After Lux (1995): herding between optimists and pessimists, against fundamentalists";

    protected override IReadOnlyList<Parameter> Parameters =>
    [
        new("a1", 0, 50, "the pull of the last return on opinion") { Typical = 10 },
        new("a2", 0, 2, "the strength of herding") { Typical = 0.6 },
        new("tn", 0.0001, 0.1, "the opinion traders' weight") { Typical = 0.03, Symbol = "T_N" },
        new("tf", 0.0001, 1, "the fundamentalists' weight") { Typical = 0.05, Symbol = "T_F" },
    ];

    protected override IReadOnlyList<OptionSpec> OwnOptions =>
    [
        OptionSpec.Number("v", 0.5, 0.01, 100, "The speed at which opinion changes"),
        OptionSpec.Number("bandwidth-scale", 1, 0.01, 100, "Multiplies the thin-set kernel's bandwidth") with { IsTuning = true, Use = OptionUse.ThinSetMoments },
    ];

    protected override string FractionName => "optimists";

    private double Speed { get; init; }

    private double BandwidthScale { get; init; }

    /// <summary>The opinion index after one period of dx/dt = 2v (tanh U - x) cosh U with U held fixed, which integrates exactly.</summary>
    internal static double Opinion(double x, double u, double v)
    {
        // One exponential gives both hyperbolic functions; past 30, tanh is 1 to the last digit.
        var growth = Math.Exp(Math.Clamp(u, -30, 30));
        var twiceCosh = growth + 1 / growth;
        var tanh = (growth - 1 / growth) / twiceCosh;
        return tanh + (x - tanh) * Math.Exp(Math.Max(-v * twiceCosh, -100));
    }

    protected override EquationModel Configure(OptionValues options) => new LuxModel { Speed = options.Number("v"), BandwidthScale = options.Number("bandwidth-scale") };

    protected override Step Next(Period now, ReadOnlySpan<double> theta)
    {
        var (a1, a2, tn, tf) = (theta[0], theta[1], theta[2], theta[3]);
        var x = now.State[0] = Opinion(now.State[0], a1 * now.Return(1) / Speed + a2 * now.State[0], Speed);
        return new(tn * x - tf * now.Mispricing(1), (1 + x) / 2);
    }

    protected override IReadOnlyList<Instrument> Instruments(Sample sample)
    {
        var r = Instrument.Scaled(sample, (s, t) => s.Return[t]);
        var h = 0.25 * BandwidthScale;
        return
        [
            new("1", _ => 1),
            new("the mispricing", t => sample.LaggedFundamental[t] - sample.LaggedPrice[t]),
            new("l1", t => r(t - 1)),
            new("tanh 2 l1", t => Math.Tanh(2 * r(t - 1))),
            new("l2", t => r(t - 2)),
            new("l3", t => r(t - 3)),
            new("the mean of l1 to l12", t => Enumerable.Range(t - 12, 12).Average(r)),
            new Instrument("x", (_, optimists) => 2 * optimists - 1).Near("|x| = 1", (_, optimists) => (1 - Math.Abs(2 * optimists - 1)) / h),
        ];
    }
}
