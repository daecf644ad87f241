namespace Ham.Models.Language;

/// <summary>A moving sum of the data, in each row of a sample.</summary>
internal static class SumColumn
{
    public static double[] Of(MovingSum sum, Sample sample)
    {
        var rowsBefore = sum.Length - 1;
        var deepestLag = rowsBefore + sum.Parts.Where(part => part.Op == Op.Variable).Max(read => read.Lag);
        var data = new DataColumns(sample, deepestLag);
        var parts = Walk.InputsFirst([sum.Newest], node => node.Inputs);
        var values = new Dictionary<Node, double[]>();
        var rows = Enumerable.Range(-rowsBefore, rowsBefore + sample.Length);
        foreach (var part in parts)
        {
            values[part] = part.Op switch
            {
                Op.Constant => [.. rows.Select(_ => part.Value)],
                Op.Variable => [.. rows.Select(row => data.At(part, row))],
                _ => Apply(part.Op, Array.ConvertAll(part.Inputs, input => values[input])),
            };
        }

        return WindowSums(values[sum.Newest], sum.Length);
    }

    private static double[] Apply(Op op, double[][] inputs)
    {
        var results = new double[inputs[0].Length];
        var arguments = new double[inputs.Length];
        for (var row = 0; row < results.Length; row++)
        {
            for (var i = 0; i < inputs.Length; i++)
            {
                arguments[i] = inputs[i][row];
            }

            results[row] = Arithmetic.Apply(op, arguments);
        }

        return results;
    }

    /// <summary>
    /// A window is the end of one block of its length and the beginning of the next (van Herk 1992). Nothing is subtracted,
    /// so a huge or undefined term harms only the windows that hold it.
    /// </summary>
    private static double[] WindowSums(double[] terms, int length)
    {
        var (fromStart, toEnd) = (new double[terms.Length], new double[terms.Length]);
        for (var i = 0; i < terms.Length; i++)
        {
            fromStart[i] = terms[i] + (i % length == 0 ? 0 : fromStart[i - 1]);
        }

        for (var i = terms.Length - 1; i >= 0; i--)
        {
            var endsBlock = (i + 1) % length == 0 || i == terms.Length - 1;
            toEnd[i] = terms[i] + (endsBlock ? 0 : toEnd[i + 1]);
        }

        double From(int first) => toEnd[first] + (first % length == 0 ? 0 : fromStart[first + length - 1]);
        return [.. Enumerable.Range(0, terms.Length - length + 1).Select(From)];
    }
}
