namespace Ham.Models.ShiZheng;

/// <summary>Every parameter of the family, or a gradient with respect to them. One that a model lacks is zero.</summary>
internal record struct Theta(double Sigma, double Eta, double Tau, double Alpha, double Noise = 0, double Dispersion = 0, double Rho = 0);

/// <summary>Where a model's list of parameters keeps each of the family's.</summary>
internal sealed class ThetaLayout(IReadOnlyList<Parameter> parameters)
{
    public static readonly Parameter Sigma = new("sigma_mu", 0.001, 3, "the standard deviation of the fundamental's innovation") { Typical = 0.03 };
    public static readonly Parameter Eta = new("eta", 0.001, 3, "the fundamentalists' trading intensity") { Typical = 0.3 };
    public static readonly Parameter Tau = new("tau", 0.001, 3, "the chartists' trading intensity") { Typical = 0.15 };
    public static readonly Parameter Alpha = new("alpha", 0.001, 6, "the precision of private relative to public information") { Typical = 1.5 };
    public static readonly Parameter Noise = new("sigma_e", 0.0001, 1, "the standard deviation of the noise in returns") { Typical = 0.01, IsNoiseSd = true };
    public static readonly Parameter Dispersion = new("dispersion", 0, 3, "the standard deviation of log eta across agents") { Typical = 0.8 };
    public static readonly Parameter Rho = new("rho", -0.99, 0.99, "the correlation of an agent's log eta and signal") { Typical = 0.3 };

    private readonly int[] positions = Array.ConvertAll(
        [Sigma, Eta, Tau, Alpha, Noise, Dispersion, Rho],
        wanted => Array.FindIndex([.. parameters], parameter => parameter.Name == wanted.Name));

    public Theta Read(ReadOnlySpan<double> values) =>
        new(At(values, 0), At(values, 1), At(values, 2), At(values, 3), At(values, 4), At(values, 5), At(values, 6));

    public void Write(in Theta theta, Span<double> values)
    {
        ReadOnlySpan<double> all = [theta.Sigma, theta.Eta, theta.Tau, theta.Alpha, theta.Noise, theta.Dispersion, theta.Rho];
        for (var i = 0; i < all.Length; i++)
        {
            if (positions[i] >= 0)
            {
                values[positions[i]] = all[i];
            }
        }
    }

    private double At(ReadOnlySpan<double> values, int member) => positions[member] < 0 ? 0 : values[positions[member]];
}
