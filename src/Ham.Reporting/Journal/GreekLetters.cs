namespace Ham.Reporting;

internal static class GreekLetters
{
    /// <summary>TeX has no command for these, and sets the Latin letter of the same shape.</summary>
    private const string LikeLatin = "οΑΒΕΖΗΙΚΜΝΟΡΤΧ", Latin = "oABEZHIKMNOPTX";

    /// <summary>Each letter, by the name of its command in TeX.</summary>
    public static IReadOnlyDictionary<string, char> ByName => MathSymbol.GreekLetters;

    /// <summary>Each letter in TeX's mathematics.</summary>
    public static IReadOnlyDictionary<char, string> Tex { get; } = ByName
        .Select(letter => (letter.Value, $"\\{letter.Key}"))
        .Concat(LikeLatin.Zip(Latin, (greek, latin) => (greek, $"\\mathrm{{{latin}}}")))
        .ToDictionary();
}
