namespace Ham.Models.Language;

/// <summary>Linear algebra on nodes. An entry that is the constant zero costs nothing, so a sparse matrix makes a small graph.</summary>
internal static class Matrices
{
    public static Node Times(Node a, Node b) => a.Is(0) || b.Is(0) ? a.Graph.Zero : a * b;

    /// <summary>Over the length of <paramref name="left"/>, which may be empty.</summary>
    public static Node Dot(Node[] left, Node[] right) => left.Zip(right, Times).Aggregate(right[0].Graph.Zero, (sum, term) => sum + term);

    /// <summary>The determinant, up to its sign.</summary>
    public static Node Determinant(Node[][] matrix) => matrix switch
    {
        [[var a, var b], [var c, var d]] => Times(a, d) - Times(b, c),
        _ => Eliminate(matrix).Select((row, i) => row[i]).Aggregate(Times),
    };

    /// <summary>The x at which matrix · x = <paramref name="right"/>.</summary>
    public static Node[] Solve(Node[][] matrix, Node[] right)
    {
        var rows = Eliminate([.. matrix.Select((row, i) => (Node[])[.. row, right[i]])]);
        var solution = new Node[rows.Length];
        for (var i = rows.Length - 1; i >= 0; i--)
        {
            var known = i + 1 == rows.Length ? right[0].Graph.Zero : Dot(rows[i][(i + 1)..^1], solution[(i + 1)..]);
            solution[i] = (rows[i][^1] - known) / rows[i][i];
        }

        return solution;
    }

    /// <summary>Gauss's elimination with partial pivoting. A kernel has no branches, so each exchange of rows is a choice.</summary>
    private static Node[][] Eliminate(Node[][] matrix)
    {
        Node[][] rows = [.. matrix];
        for (var pivot = 0; pivot < rows.Length; pivot++)
        {
            var below = Enumerable.Range(pivot + 1, rows.Length - pivot - 1).Where(i => !rows[i][pivot].Is(0)).ToList();
            foreach (var i in below)
            {
                (rows[pivot], rows[i]) = LargerFirst(rows[pivot], rows[i], pivot);
            }

            foreach (var i in below.Where(i => !rows[i][pivot].Is(0)))
            {
                var multiple = rows[i][pivot] / rows[pivot][pivot];
                rows[i] = [.. rows[i].Select((entry, j) => j <= pivot ? entry.Graph.Zero : entry - Times(multiple, rows[pivot][j]))];
            }
        }

        return rows;
    }

    private static (Node[] Larger, Node[] Smaller) LargerFirst(Node[] first, Node[] second, int column)
    {
        var (firstSize, secondSize) = (first[column].Apply(Op.Abs), second[column].Apply(Op.Abs));
        Node Choose(Node exchanged, Node kept) => exchanged == kept ? kept : kept.Graph.Make(Op.IfLess, firstSize, secondSize, exchanged, kept);
        return ([.. second.Zip(first, Choose)], [.. first.Zip(second, Choose)]);
    }
}
