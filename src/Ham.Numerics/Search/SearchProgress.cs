using System.Runtime.CompilerServices;
using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>Reports a search's finished starts. An estimator may search again on the same context, so each search leaves part of the bar.</summary>
internal sealed class SearchProgress
{
    private const double ShareOfRest = 0.8;

    /// <summary>Most searches that may stop early end with their first batch, so it takes most of their part.</summary>
    private const double ShareOfFirstBatch = 0.9;

    private static readonly ConditionalWeakTable<WorkContext, StrongBox<int>> SearchesBegun = [];

    private readonly WorkContext context;
    private readonly double rest;
    private readonly int starts, firstBatch;
    private int finished;

    /// <param name="context">Takes the reports.</param>
    /// <param name="starts">The most that will run.</param>
    /// <param name="firstBatch">The starts after which the search may stop.</param>
    public SearchProgress(WorkContext context, int starts, int firstBatch)
    {
        this.firstBatch = firstBatch;
        var earlier = Interlocked.Increment(ref SearchesBegun.GetOrCreateValue(context).Value) - 1;
        (this.context, this.starts, rest) = (context, Math.Max(1, starts), Math.Pow(1 - ShareOfRest, earlier));
    }

    public void CountStart()
    {
        var share = Math.Min(1, ShareAfter(Interlocked.Increment(ref finished)));
        context.Report(1 - (rest * (1 - (ShareOfRest * share))));
    }

    private double ShareAfter(double count)
    {
        if (firstBatch >= starts)
        {
            return count / starts;
        }

        var later = Math.Max(0, count - firstBatch) / (starts - firstBatch);
        return (ShareOfFirstBatch * Math.Min(1, count / firstBatch)) + ((1 - ShareOfFirstBatch) * later);
    }
}
