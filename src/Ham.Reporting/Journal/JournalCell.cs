using System.Globalization;

namespace Ham.Reporting;

/// <summary>A number in the two halves that meet at its decimal point, or a word that is centred.</summary>
internal sealed record JournalCell(Phrase Whole, Phrase Fraction, bool IsWord = false)
{
    private const int UsualDecimals = 3;
    private const int MostDecimals = 6;

    /// <summary>From here one decimal is enough, and from <see cref="Huge"/> a power of ten is shorter.</summary>
    private const double Large = 100, Huge = 1e7;

    private const double SmallestPValue = 0.001;

    public static JournalCell Blank { get; } = new(Phrase.Empty, Phrase.Empty);

    public static Phrase Dagger { get; } = new(@"$^{\dagger}$", "†", 0.5);

    public static JournalCell Word(string word) => new(word, Phrase.Empty, IsWord: true);

    /// <summary>The decimals that give each of a row's <paramref name="scales"/> two significant digits.</summary>
    public static int Decimals(IEnumerable<double> scales) => scales
        .Where(scale => double.IsFinite(scale) && scale != 0)
        .Select(Math.Abs)
        .Select(scale => scale >= Large ? 1 : Math.Max(UsualDecimals, 1 - (int)Math.Floor(Math.Log10(scale))))
        .Where(decimals => decimals <= MostDecimals)
        .DefaultIfEmpty(UsualDecimals)
        .Max();

    /// <summary>A number that would print as zero, and is not, gets a power of ten.</summary>
    public static JournalCell Number(double? number, int decimals)
    {
        if (number is not { } value)
        {
            return Blank;
        }

        if (!double.IsFinite(value))
        {
            return Word(Numbers.Missing);
        }

        var size = Math.Abs(value);
        var digits = size.ToString($"F{decimals}", CultureInfo.InvariantCulture);
        var power = Phrase.Empty;
        if (size >= Huge || (size > 0 && digits.All(digit => digit is '0' or '.')))
        {
            var parts = size.ToString("0.0e0", CultureInfo.InvariantCulture).Split('e');
            var exponent = parts[1].Replace('-', '−');
            (digits, power) = (parts[0], new($@"${{\times}}10^{{{parts[1]}}}$", $"×10<sup>{exponent}</sup>", TextWidth.Of($"×10{exponent}")));
        }

        var whole = digits.Split('.')[0];
        return new(Phrase.Text(value < 0 ? $"−{whole}" : whole), digits[whole.Length..] + power);
    }

    public static JournalCell PValue(double? value) => value switch
    {
        null => Word(Numbers.Missing),
        < SmallestPValue => new(new("${<}$0", "&lt;0", TextWidth.Of("<0")), ".001"),
        _ => Number(value, UsualDecimals),
    };

    public JournalCell InBrackets()
    {
        if (this == Blank)
        {
            return this;
        }

        return IsWord ? this with { Whole = "(" + Whole + ")" } : new("(" + Whole, Fraction + ")");
    }

    public JournalCell Beside(JournalCell error) =>
        IsWord || error == Blank ? this : this with { Fraction = Fraction + " " + error.Whole + error.Fraction };

    public JournalCell AtBound() => IsWord ? this : this with { Fraction = Fraction + Dagger };
}
