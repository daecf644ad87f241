using System.Runtime.CompilerServices;
using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>Reports a search's finished starts. An estimator may search again on the same context, so each search leaves part of the bar.</summary>
internal sealed class SearchProgress
{
    private const double ShareOfRest = 0.8;

    private static readonly ConditionalWeakTable<WorkContext, StrongBox<int>> SearchesBegun = [];

    private readonly WorkContext context;
    private readonly double rest;
    private readonly int starts;
    private int finished;

    public SearchProgress(WorkContext context, int starts)
    {
        var earlier = Interlocked.Increment(ref SearchesBegun.GetOrCreateValue(context).Value) - 1;
        (this.context, this.starts, rest) = (context, Math.Max(1, starts), Math.Pow(1 - ShareOfRest, earlier));
    }

    public void CountStart()
    {
        var share = Math.Min(1, (double)Interlocked.Increment(ref finished) / starts);
        context.Report(1 - (rest * (1 - (ShareOfRest * share))));
    }
}
