namespace Ham.Reporting;

internal static class GreekLetters
{
    private const string Small = "αβγδεζηθικλμνξπρστυφχψω";
    private const string SmallNames =
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega";
    private const string Capitals = "ΓΔΘΛΞΠΣΥΦΨΩ";
    private const string CapitalNames = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega";

    /// <summary>TeX has no command for these, and sets the Latin letter of the same shape.</summary>
    private const string LikeLatin = "οΑΒΕΖΗΙΚΜΝΟΡΤΧ", Latin = "oABEZHIKMNOPTX";

    /// <summary>Each letter, by the name of its command in TeX.</summary>
    public static IReadOnlyDictionary<string, char> ByName { get; } =
        $"{SmallNames} {CapitalNames} varsigma".Split(' ').Zip($"{Small}{Capitals}ς").ToDictionary();

    /// <summary>Each letter in TeX's mathematics.</summary>
    public static IReadOnlyDictionary<char, string> Tex { get; } = ByName
        .Select(letter => (letter.Value, $"\\{letter.Key}"))
        .Concat(LikeLatin.Zip(Latin, (greek, latin) => (greek, $"\\mathrm{{{latin}}}")))
        .ToDictionary();
}
