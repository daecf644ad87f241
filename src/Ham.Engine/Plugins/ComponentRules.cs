namespace Ham.Engine;

/// <summary>What a component's declaration must satisfy before a study may name it.</summary>
internal static class ComponentRules
{
    public const string ModelKind = "model";

    /// <summary>Keys that a study entry uses itself, so that no option may. A diagnostic's entry has no <c>fix</c>.</summary>
    private static readonly string[] ReservedKeys = ["name", "label", "bounds", "fix", "start", "at", "starts", "models", "estimators"];

    public static string KindOf(IComponent component) => component switch
    {
        IModel => ModelKind,
        IEstimator => "estimator",
        IDiagnostic => "diagnostic",
        IFitCheck => "check",
        IStatistic => "statistic",
        IModelLanguage => "language",
        IAlignment => "alignment",
        _ => "component",
    };

    public static string? Fault(IComponent component)
    {
        if (!IsName(component.Name))
        {
            return "needs a name of lower-case letters, digits and hyphens that starts with a letter";
        }

        if (KindOf(component) == "component")
        {
            return "is neither a model, an estimator nor a diagnostic";
        }

        if (component is IModelLanguage { Extension: not ['.', _, ..] })
        {
            return "needs an extension that starts with a dot";
        }

        if (component is IAlignment alignment)
        {
            return Fault(alignment);
        }

        var options = component.Options.Select(option => option.Name).ToList();
        bool IsReserved(string name) => ReservedKeys.Contains(name) && !(name == "fix" && KindOf(component) == "diagnostic");
        if (options.Find(name => IsReserved(name) || options.Count(other => Names.Fold(other) == Names.Fold(name)) > 1) is { } clash)
        {
            return $"declares the option '{clash}' twice, or under a name that studies reserve";
        }

        return component is IModel model ? Fault(model.GetParameters(new OptionValues(model.Options))) : null;
    }

    public static bool IsName(string name) =>
        name.Length > 0 && char.IsAsciiLetterLower(name[0]) && name.All(letter => char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter) || letter == '-');

    private static string? Fault(IAlignment alignment) => alignment switch
    {
        _ when Names.Fold(alignment.Name) == ConventionKeys.DefaultAlignment => "has the name of the default alignment; rename it",
        { LostAtStart: < 0 } or { LostAtEnd: < 0 } => "loses a negative number of rows",
        { Options.Count: > 0 } => "declares options, and an alignment takes none",
        _ => null,
    };

    private static string? Fault(IReadOnlyList<Parameter> parameters) =>
        parameters.Count == 0 ? "has no parameters"
        : parameters.FirstOrDefault(p => !p.HasValidBounds) is { } reversed
            ? $"needs bounds with the lower first for '{reversed.Name}'"
        : parameters.DistinctBy(p => p.Name).Count() < parameters.Count ? "has two parameters of one name"
        : null;
}
