using Ham.Abstractions;

namespace BrockHommes;

/// <summary>After Brock and Hommes (1998): two forecasts of the mispricing, chosen by a logit on their last profits.</summary>
public sealed class BrockHommesModel : EquationModel
{
    public override string Name => "brock-hommes";

    public override string Description => "Two types with logit switching on past profit";

    protected override IReadOnlyList<Parameter> Parameters =>
    [
        new("v", 0, 1, "the share of the mispricing that fundamentalists expect to last") { Typical = 0.5 },
        new("g", 0.9, 1.5, "the growth of the mispricing that chartists expect") { Typical = 1.02 },
        new("beta", 1, 10_000, "the intensity of choice") { Typical = 1000 },
    ];

    protected override Step Next(Period now, ReadOnlySpan<double> theta)
    {
        var (v, g, beta) = (theta[0], theta[1], theta[2]);
        var (x1, x2, x3) = (now.Mispricing(1), now.Mispricing(2), now.Mispricing(3));

        // A type's last profit is the move that happened times the move that it had forecast.
        double Profit(double rule) => (x1 - x2) * (rule * x3 - x2);
        var chartists = 1 / (1 + Math.Exp(beta * (Profit(v) - Profit(g))));

        var expected = (chartists * g + (1 - chartists) * v) * x1;
        return new(expected - x1, chartists);
    }
}
