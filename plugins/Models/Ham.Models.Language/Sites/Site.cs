namespace Ham.Models.Language;

/// <summary>A line that explains data, as translated: a law and its arguments, or with no law the one expression.</summary>
/// <param name="Left">Its left side, which is made from the data.</param>
internal sealed record Site(string Name, Place Place, Node Left, Law? Law, Node[] Arguments)
{
    public Node[] Parts => [Left, .. Arguments];

    public bool IsNormal => Law?.Name == Laws.NormalName;

    /// <summary>The argument that only shifts the law, and through which a loop may therefore pass; null if it has none.</summary>
    public int? CentrePlace => Law?.Name switch { Laws.NormalName => 0, "student_t" => 1, _ => null };

    public Distribution? Distribution => Law?.Build(Arguments);

    public Node Mean => Distribution?.Mean ?? Arguments[0];

    /// <summary>The left side in a simulation, from shocks of its own.</summary>
    public Node Draw() => Distribution?.Simulated(Name) ?? Arguments[0];

    public Site Rewritten(Func<Node, Node> rewrite) => this with { Left = rewrite(Left), Arguments = [.. Arguments.Select(rewrite)] };
}
