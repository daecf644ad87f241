namespace Ham.Estimators.EmpiricalLikelihood;

/// <summary>Finds the weights nearest to equal ones under which some points g_s average to zero, through their multipliers λ.</summary>
internal interface IDualProblem
{
    SeriesMatrix Points { get; }

    ReadOnlySpan<double> Lambda { get; }

    /// <summary>The slope of each point's term at λ'g_s, after a finite <see cref="Solve"/>.</summary>
    ReadOnlySpan<double> Weights { get; }

    /// <summary>The implied probabilities, which are the weights scaled to sum to one.</summary>
    double[] Probabilities();

    /// <summary>Forgets the last λ, from which the next solution would otherwise start.</summary>
    void Reset();

    /// <summary>Twice the maximum, or infinity if there is none.</summary>
    double Solve();
}
