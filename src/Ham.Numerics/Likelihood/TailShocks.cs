using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>
/// Shocks of which a few come from far in the tails, with each particle's weight corrected for that (Hesterberg's 1995 defensive mixture).
/// A filter on them is unbiased too, and meets the rare events that plain draws miss. It belongs to one thread.
/// </summary>
internal sealed class TailShocks(BulkRandom plain, SeriesMatrix logWeights) : IShocks
{
    /// <summary>The share of the draws that is replaced by one from the tails.</summary>
    private const double Share = 0.05;

    /// <summary>A uniform number's tails, as distances from 0 or 1, are drawn evenly in logs between these.</summary>
    private const double NearUniform = 1e-2, FarUniform = 1e-10;

    /// <summary>A normal number's tails, as sizes, are drawn evenly between these.</summary>
    private const double NearNormal = 2.5, FarNormal = 7;

    private static readonly double UniformSpan = Math.Log(NearUniform / FarUniform), PlainLogWeight = -Math.Log(1 - Share);

    private readonly double[] picks = new double[logWeights.Length];

    public void Normal(Span<double> values)
    {
        static double Tail(double place) => Math.CopySign(NearNormal + (Math.Abs(place) * (FarNormal - NearNormal)), place);
        static double Ratio(double z) =>
            Math.Abs(z) is >= NearNormal and <= FarNormal ? Math.Sqrt(2 * Math.PI) * Math.Exp(z * z / 2) / (2 * (FarNormal - NearNormal)) : 0;
        plain.Normal(values);
        Mix(values, Tail, Ratio);
    }

    public void Uniform(Span<double> values)
    {
        static double Distance(double place) => NearUniform * Math.Exp(-Math.Abs(place) * UniformSpan);
        static double Tail(double place) => place < 0 ? Distance(place) : 1 - Distance(place);
        static double Ratio(double u) => Math.Min(u, 1 - u) is >= FarUniform and <= NearUniform and var distance ? 1 / (2 * UniformSpan * distance) : 0;
        plain.Uniform(values);
        Mix(values, Tail, Ratio);
    }

    /// <param name="values">Plain draws. They stay so unless there is one for each particle.</param>
    /// <param name="tail">A draw from the tails, given a uniform number from -1 to 1.</param>
    /// <param name="ratio">The tails' density over the plain one.</param>
    private void Mix(Span<double> values, Func<double, double> tail, Func<double, double> ratio)
    {
        if (values.Length != picks.Length)
        {
            return;
        }

        plain.Uniform(picks);
        var logs = logWeights[0];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = picks[i] < Share ? tail((2 * picks[i] / Share) - 1) : values[i];
            logs[i] += ratio(values[i]) is > 0 and var excess ? -Math.Log(1 - Share + (Share * excess)) : PlainLogWeight;
        }
    }
}
