namespace Ham.Models.Language;

/// <summary>The units in which a likelihood is reported. Likelihoods in units that move with a parameter could not be compared.</summary>
internal static class Units
{
    private const int DeepestPart = 16;

    /// <summary>
    /// The outermost part of a left side whose slope holds no parameter: 100 * r, of (100 * r - mu) / s.
    /// The <paramref name="unknown"/> itself serves where there is no such part.
    /// </summary>
    public static Node Fixed(Node left, Node unknown)
    {
        var dependents = Derivative.Dependents(Walk.InputsFirst([left], node => node.IsAggregate ? [] : node.Inputs), unknown);
        var part = left;
        for (var depth = 0; Dependencies.Parameters(Derivative.Of(part, unknown)).Count > 0; depth++)
        {
            part = depth < DeepestPart && Array.FindAll(part.Inputs, dependents.Contains) is [var inner] ? inner : unknown;
        }

        return part;
    }
}
