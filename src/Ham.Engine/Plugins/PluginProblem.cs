namespace Ham.Engine;

internal enum ProblemKind
{
    /// <summary>None of the plugin can be used.</summary>
    NotLoaded,

    /// <summary>One component was refused.</summary>
    PartNotLoaded,

    /// <summary>The plugin loaded, but lacks a library that its own code calls.</summary>
    Incomplete,

    /// <summary>The plugin loaded, but may not be what its author meant.</summary>
    Doubt,

    /// <summary>A model file among the plugins cannot be used.</summary>
    ModelFileNotLoaded,
}

internal sealed record PluginProblem(string Path, string Cause, ProblemKind Kind = ProblemKind.NotLoaded)
{
    public override string ToString() => Kind switch
    {
        ProblemKind.NotLoaded => $"Plugin {Path} was not loaded: {Cause}.",
        ProblemKind.PartNotLoaded => $"Part of plugin {Path} was not loaded: {Cause}.",
        ProblemKind.ModelFileNotLoaded => $"Model file {Path} was not loaded: {Cause}.",
        _ => $"Plugin {Path}: {Cause}.",
    };
}
