namespace Ham.Diagnostics.TimeSeries;

/// <summary>One draw of all that is hidden, from which a process can follow the data.</summary>
/// <param name="Start">The state before the first row.</param>
/// <param name="Shocks">Row after row, a shock for each law.</param>
internal sealed record History(double[] Start, double[] Shocks);

/// <summary>
/// What one group's data say of its hidden variables, at the group's own parameters. A filter that loses track gives no draws.
/// Any number of threads may use it.
/// </summary>
internal interface IHiddenFilter
{
    /// <summary>Whether it has no Monte Carlo error.</summary>
    bool IsExact { get; }

    /// <summary>Its name, to follow "by".</summary>
    string Method { get; }

    /// <summary>The effective number of particles in a typical row of a typical run so far.</summary>
    double EffectiveParticles => double.PositiveInfinity;

    /// <summary>The process's state after the last row, from its filtered law.</summary>
    double[][] DrawLastStates(double[] theta, int count, WorkContext context);

    /// <summary>Histories, given all the data.</summary>
    History[] DrawHistories(double[] theta, int count, WorkContext context);

    /// <summary>By explained series and row, the normal quantile of the predictive distribution function.</summary>
    double[][] Errors(double[] theta, WorkContext context);
}
