namespace Ham.Models.Language;

/// <summary>One equation on the data.</summary>
/// <param name="Site">Its line.</param>
/// <param name="Source">The data that it explains: the return, or an observed series.</param>
/// <param name="Conditional">Its law given the errors that it is correlated with, and that come before it in the density.</param>
/// <param name="IsPresent">1 in a row that has its cell, and 0 in one that lacks it.</param>
/// <param name="Mean">The left side's mean, given the hidden variables and the row's other data.</param>
/// <param name="Variance">Its variance; null without a law.</param>
/// <param name="Expected">The left side's mean with every observed series at its own, so that it reads none of the row's.</param>
internal sealed record Observation(Site Site, Variable Source, Site Conditional, Node IsPresent, Node Mean, Node? Variance, Node Expected)
{
    public string Name => Site.Name;

    public Node Left => Site.Left;

    public Node Error { get; } = Functions.If(IsPresent, Site.Left - Mean, Mean.Graph.Zero);

    public Observation Rewritten(Func<Node, Node> rewrite) => new(
        Site.Rewritten(rewrite),
        Source,
        Conditional.Rewritten(rewrite),
        IsPresent,
        rewrite(Mean),
        Variance is null ? null : rewrite(Variance),
        rewrite(Expected));
}

/// <summary>What the equations that explain the data give together: the market's one, or a system's in the order of <c>observed</c>.</summary>
internal sealed record Observations(IReadOnlyList<Observation> Each)
{
    /// <summary>The log density of the row's data: each present equation's conditional law, and <see cref="LogSlope"/>. Null if one has no law.</summary>
    public required Node? LogDensity { get; init; }

    /// <summary>The log of the slope of the errors in the data, as a determinant.</summary>
    public required Node LogSlope { get; init; }

    /// <summary>The log of the left sides' slope in the data, less any part that holds a parameter. It sets the units of a likelihood.</summary>
    public required Node LogJacobian { get; init; }

    /// <summary>The return at which a market's left side equals its mean; NaN for a system.</summary>
    public required Node FittedReturn { get; init; }

    /// <summary>Each source's value in a simulation. It may read other sources in the same period, but never in a circle.</summary>
    public required IReadOnlyDictionary<Variable, Node> Next { get; init; }

    /// <summary>The equations that must be solved together.</summary>
    public IReadOnlyList<Site[]> Loops { get; init; } = [];

    /// <summary>The series that have a missing cell which something reads, so that it is hidden in that row.</summary>
    public IReadOnlyList<string> Latent { get; init; } = [];

    /// <summary>All that a fit reads from the data.</summary>
    public Node[] Roots => [.. Each.Select(equation => equation.Error), LogDensity ?? Each[0].Error];
}
