namespace Ham.Models.Language;

/// <summary>The values that a law's arguments may take.</summary>
internal static class LawDomains
{
    /// <summary>What the law needs and its arguments lack; null if nothing. Only those that are fixed numbers can be judged.</summary>
    public static string? UnmetNeed(Law law, Node[] arguments)
    {
        // Every comparison with NaN is false, so an argument that varies breaks no rule.
        double[] x = [.. arguments.Select(argument => argument.Op == Op.Constant ? argument.Value : double.NaN)];
        return law.Name switch
        {
            "normal" or "lognormal" when x[1] < 0 => "an sd of 0 or more",
            "student_t" when x[0] <= 0 => "a df above 0",
            "student_t" when x[2] < 0 => "a scale of 0 or more",
            "cauchy" or "laplace" when x[1] < 0 => "a scale of 0 or more",
            "exponential" when x[0] <= 0 => "a rate above 0",
            "poisson" when x[0] < 0 => "a mean of 0 or more",
            "uniform" when x[0] > x[1] => "the low end first",
            "bernoulli" or "binomial" when x[^1] is < 0 or > 1 => "a p from 0 to 1",
            "binomial" when x[0] < 0 || x[0] % 1 > 0 => "a whole n of 0 or more",
            "gamma" or "inverse_gamma" or "beta" when x[0] <= 0 || x[1] <= 0 => "both arguments above 0",
            _ => null,
        };
    }
}
