namespace Ham.Models.HeWesterhoff;

/// <summary>After He and Westerhoff (2005): chartists bet against the fundamental, and lose ground as the mispricing grows.</summary>
public sealed class HeWesterhoffModel : EquationModel
{
    public override string Name => "he-westerhoff";

    public override string Description => "After He and Westerhoff (2005): a commodity market whose chartists give way as the mispricing grows";

    protected override IReadOnlyList<Parameter> Parameters =>
    [
        new("b", 0.001, 5, "the chartists' reaction") { Typical = 0.3 },
        new("c", 0.001, 5, "the fundamentalists' reaction") { Typical = 0.4 },
        new("d", 0.01, 10_000, "how fast chartists give way") { Typical = 100 },
    ];

    protected override IReadOnlyList<OptionSpec> OwnOptions =>
    [
        OptionSpec.Number("m", 0, 0, 5, "The reaction of real supply and demand; only b - m and c + m are identified, so it is held fixed"),
        OptionSpec.Number("bandwidth-scale", 1, 0.01, 100, "Multiplies the thin-set kernel's bandwidth") with { IsTuning = true, Use = OptionUse.ThinSetMoments },
    ];

    protected override int BurnIn => 0;

    private double M { get; init; }

    private double BandwidthScale { get; init; }

    protected override EquationModel Configure(OptionValues options) => new HeWesterhoffModel { M = options.Number("m"), BandwidthScale = options.Number("bandwidth-scale") };

    protected override Step Next(Period now, ReadOnlySpan<double> theta)
    {
        var (b, c, d) = (theta[0], theta[1], theta[2]);
        var x = -now.Mispricing(1);
        var chartists = 1 / (1 + d * x * x);
        return new((M + c * (1 - chartists) - b * chartists) * x, chartists);
    }

    protected override IReadOnlyList<Instrument> Instruments(Sample sample)
    {
        var z = Instrument.Scaled(sample, (s, t) => s.LaggedFundamental[t] - s.LaggedPrice[t]);
        var h = BandwidthScale * 1.06 * Math.Pow(sample.Calibration.Length, -0.2);
        return
        [
            new("1", _ => 1),
            new("z", z),
            new("z / (1 + z²)", t => z(t) / (1 + z(t) * z(t))),
            new("z |z|", t => z(t) * Math.Abs(z(t))),
            new Instrument("z", z).Near("mispricing = 0", t => z(t) / h),
        ];
    }
}
