namespace Ham.Models.Language;

/// <summary>
/// A long sum of one term at successive lags, as <c>average</c> writes it. The graph holds every lag, so that each pass sees plain
/// arithmetic; the plans for rows and for paths find these sums again, and give them a form whose cost is free of the length.
/// </summary>
/// <param name="Newest">The term at its least lag.</param>
/// <param name="Length">How many lags of the term there are.</param>
/// <param name="Rest">What the lags are added to. In a closed loop this period's term is no longer a lag of the others.</param>
internal sealed record MovingSum(Node Newest, int Length, Node Rest)
{
    /// <summary>Shorter sums are as fast written out.</summary>
    private const int LeastLength = 64;

    /// <summary>The long sum that a node is; null if it is none.</summary>
    public static MovingSum? Find(Node sum)
    {
        if (sum is not { IsSeries: true, Axis: null } || !IsLongChain(sum) || !sum.Inputs[1].IsSeries)
        {
            return null;
        }

        var (rest, newest, length) = (sum.Inputs[0], sum.Inputs[1], 1);
        while (rest.Op == Op.Add && sum.Graph.Shift(rest.Inputs[1], 1) == newest)
        {
            (rest, newest, length) = (rest.Inputs[0], rest.Inputs[1], length + 1);
        }

        return length < LeastLength ? null : new MovingSum(newest, length, rest);
    }

    /// <summary>
    /// Whether the term can be added as it enters and subtracted as it leaves. An exponential or a quotient can be so large once
    /// that its rounding error would outweigh all later terms.
    /// </summary>
    public bool CanRun => Parts.All(part => !part.IsSeries || part.IsChoice || IsPolynomial(part.Op));

    public HashSet<Node> Parts => Dependencies.InPeriod([Newest]);

    /// <summary>The lags' sum as a state that runs. Every lag must have the same value before the first period.</summary>
    /// <param name="initialTerm">That value.</param>
    public Variable RunningState(Node initialTerm)
    {
        var graph = Newest.Graph;
        var state = new Variable("moving sum", VariableKind.State) { Initial = Length * initialTerm };
        var change = Newest - graph.Shift(Newest, Length);
        state.Now = graph.Keep(state, graph.Read(state, 1) + change);
        return state;
    }

    private static bool IsPolynomial(Op op) => op is Op.Variable or Op.Add or Op.Subtract or Op.Multiply or Op.Negate or Op.Abs or Op.Sign;

    private static bool IsLongChain(Node sum)
    {
        var links = 0;
        for (var link = sum; link.Op == Op.Add && links < LeastLength; link = link.Inputs[0])
        {
            links++;
        }

        return links == LeastLength;
    }
}
