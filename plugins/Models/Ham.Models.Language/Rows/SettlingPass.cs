namespace Ham.Models.Language;

/// <summary>
/// A loop that reads no data and comes to rest, as a Kalman filter's variances do under constant coefficients. Only its first rows are
/// worked out, and the others repeat the last of them. On the way back, that row answers for all its copies. It belongs to one thread.
/// </summary>
/// <param name="values">The series that the loop stores.</param>
/// <param name="adjoints">The derivatives by those series.</param>
internal sealed class SettlingPass(Workspace memory, int length, Region[] values, Region[] adjoints)
{
    /// <summary>Each stretch of rows adds a quarter to those before it, so that a slow drift shows within one.</summary>
    private const int ShortestStretch = 12, Quarter = 4;

    /// <summary>At rest, rounding may still move the last few bits.</summary>
    private const double Rounding = 1e-15;

    private int computed;

    /// <summary>Whether a stage is such a loop.</summary>
    public static bool Is(Stage stage)
    {
        var own = stage.Nodes.ToHashSet();
        bool IsOwnPast(Node input) => input is { IsState: true, Variable.Settles: true } && own.Contains(input.Variable.Now!);
        return stage.IsSequential && stage.Nodes.SelectMany(node => node.Inputs).All(input => !input.IsSeries || own.Contains(input) || IsOwnPast(input));
    }

    public void Forward(CompiledKernel kernel)
    {
        int first;
        computed = 0;
        do
        {
            first = computed;
            computed = Math.Min(first + Math.Max(ShortestStretch, first / Quarter), length);
            memory.Run(kernel, computed - first, first);
        }
        while (computed < length && !IsAtRest(first));

        foreach (var series in values)
        {
            memory[series][computed..length].Fill(memory[series][computed - 1]);
        }
    }

    public void Backward(CompiledKernel kernel)
    {
        for (var i = 0; i < adjoints.Length && computed < length; i++)
        {
            var adjoint = memory[adjoints[i]];
            adjoint[computed - 1] += (length - computed) * Series.Mean(adjoint[computed..length]);
        }

        memory.Run(kernel, computed);
    }

    /// <summary>Derivatives settle a little later than values, so the whole last stretch must be still.</summary>
    private bool IsAtRest(int first)
    {
        foreach (var series in values)
        {
            var stretch = memory[series][first..computed];
            foreach (var value in stretch)
            {
                if (!(Math.Abs(value - stretch[^1]) <= Rounding * Math.Abs(stretch[^1])))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
