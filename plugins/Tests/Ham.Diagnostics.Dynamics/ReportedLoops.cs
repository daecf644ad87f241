namespace Ham.Diagnostics.Dynamics;

internal static class ReportedLoops
{
    /// <summary>A <see cref="WorkContext.For"/> that is all of its context's work, and reports each turn.</summary>
    public static void ForReported(this WorkContext context, int count, Action<int> body)
    {
        var done = 0;
        context.For(count, index =>
        {
            body(index);
            context.Report((double)Interlocked.Increment(ref done) / count);
        });
    }
}
