namespace Ham.Models.Language;

/// <summary>Solves an equation of the graph for one of its nodes.</summary>
internal static class Inverse
{
    /// <summary>Enough for a log return of several units, since a step is at most 1.</summary>
    private const int NewtonSteps = 16;

    private const double Solved = 1e-9;

    /// <summary>The value of <paramref name="unknown"/> at which <paramref name="function"/>, which rises with it, equals <paramref name="target"/>.</summary>
    public static Node Solve(Node function, Node unknown, Node target)
    {
        var (rest, restTarget) = Peel(function, unknown, target);
        return rest == unknown ? restTarget : ByNewton(rest, unknown, restTarget);
    }

    /// <summary>The same value where a formula gives it; otherwise null.</summary>
    public static Node? ByFormula(Node function, Node unknown, Node target) =>
        Peel(function, unknown, target) is var (rest, solution) && rest == unknown ? solution : null;

    /// <summary>Undoes the outer operations for as long as each has an inverse.</summary>
    private static (Node Function, Node Target) Peel(Node function, Node unknown, Node target)
    {
        var dependents = Derivative.Dependents(Walk.InputsFirst([function], node => node.IsAggregate ? [] : node.Inputs), unknown);
        while (function != unknown)
        {
            var involved = Array.FindAll(function.Inputs, dependents.Contains);
            if (involved is not [var inner] || Undo(function, isFirst: inner == function.Inputs[0], target) is not { } undone)
            {
                break;
            }

            (function, target) = (inner, undone);
        }

        return (function, target);
    }

    /// <summary>The input at which the operation gives <paramref name="y"/>; null if there is no formula.</summary>
    private static Node? Undo(Node operation, bool isFirst, Node y)
    {
        var other = operation.Inputs[isFirst ? ^1 : 0];
        return operation.Op switch
        {
            Op.Keep => y,
            Op.Add => y - other,
            Op.Subtract => isFirst ? y + other : other - y,
            Op.Multiply => y / other,
            Op.Divide => isFirst ? y * other : other / y,
            Op.Negate => -y,
            Op.Exp => y.Apply(Op.Log),
            Op.Log => y.Apply(Op.Exp),
            Op.Logistic => (y / (1 - y)).Apply(Op.Log),
            Op.Power when isFirst => y.Graph.Make(Op.Power, y, 1 / other),
            _ => null,
        };
    }

    /// <summary>A fixed number of damped steps from zero, written out; NaN where they do not reach a solution.</summary>
    private static Node ByNewton(Node function, Node unknown, Node target)
    {
        var graph = function.Graph;
        var step = (function - target) / Derivative.Of(function, unknown);
        Node StepAt(Node x) => new Rewriter(graph, node => node == unknown ? x : node.IsAggregate ? node : null).Rewrite(step);
        var solution = graph.Zero;
        for (var done = 0; done < NewtonSteps; done++)
        {
            solution -= graph.Make(Op.Min, graph.Make(Op.Max, StepAt(solution), -graph.One), graph.One);
        }

        return graph.Make(Op.IfLess, StepAt(solution).Apply(Op.Abs), graph.Constant(Solved), solution, graph.Constant(double.NaN));
    }
}
