namespace Ham.Models.Language;

/// <summary>What a block must be for its equations to have one solution and a density.</summary>
internal static class LoopRules
{
    /// <summary>A determinant that is zero at this many unrelated points is zero everywhere.</summary>
    private const int Trials = 6;

    /// <summary>A determinant this small is rounding, beside the 1 of a series in its own equation.</summary>
    private const double Vanishing = 1e-12;

    /// <exception cref="Mistake">The block cannot be solved.</exception>
    public static void Require(List<Balance> block, IReadOnlyList<Parameter> parameters)
    {
        string[] names = [.. block.Select(balance => balance.Site.Name)];
        foreach (var site in block.Select(balance => balance.Site))
        {
            if (Blocks.Reads(block, site.Arguments.Where((_, place) => place != site.CentrePlace)))
            {
                throw new Mistake(site.Place, SystemMessages.LoopOutsideCentre(names, site));
            }
        }

        var place = block.Select(balance => balance.Site.Place).MaxBy(line => line.Line);
        if (block.Count > Limits.LoopEquations)
        {
            throw new Mistake(place, SystemMessages.LoopTooLarge(names));
        }

        if ((block.Count > 1 || Blocks.IsLoop(block)) && IsAlwaysZero(Blocks.Slope(block), parameters))
        {
            throw new Mistake(place, SystemMessages.Singular(names));
        }
    }

    private static bool IsAlwaysZero(Node determinant, IReadOnlyList<Parameter> parameters)
    {
        if (Dependencies.Of([determinant]).Any(node => node.CrossesElements))
        {
            return false;
        }

        var random = new SeededRandom(0);
        bool IsZeroSomewhere()
        {
            double[] theta = [.. parameters.Select(parameter => parameter.At(random.NextUniform()))];
            var interpreter = new Interpreter(index => theta[index], (_, _) => random.NextUniform(), rows: 2, burnIn: 0);
            return Math.Abs(interpreter.Value(determinant, 0)) < Vanishing;
        }

        return Enumerable.Range(0, Trials).All(_ => IsZeroSomewhere());
    }
}
