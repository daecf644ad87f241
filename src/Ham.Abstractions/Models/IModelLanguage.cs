namespace Ham.Abstractions;

/// <summary>The text of a model.</summary>
/// <param name="FileName">What messages call it, such as <c>my.ham</c>. Less its folder and extension, it is the model's default name.</param>
/// <param name="Text">The whole text.</param>
public sealed record ModelSource(string FileName, string Text)
{
    /// <summary>Names that no option of the model may have, because a study's entry uses them itself.</summary>
    public IReadOnlyList<string> ReservedOptions { get; init; } = [];
}

/// <summary>A language in which users write models. The host hands it files, and knows nothing of its syntax.</summary>
public interface IModelLanguage : IComponent
{
    /// <summary>The ending of its files, with the dot.</summary>
    string Extension { get; }

    /// <summary>The model that a text describes. The text may be a stranger's, so this must be quick and must read or write nothing.</summary>
    /// <exception cref="HamException">The text has mistakes. The message gives each with its place; a line that starts with a space quotes the text.</exception>
    IModel Compile(ModelSource source);
}
