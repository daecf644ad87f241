namespace Ham.Data;

/// <summary>A column of numbers, read both ways until the whole file shows which decimal mark it uses.</summary>
/// <param name="isSigned">Whether zero and negative numbers are values, as for returns and unlike for prices.</param>
internal sealed class NumberColumn(string name, bool isSigned = false)
{
    /// <summary>Marks a cell that is neither a number nor a mark for a missing one, which is NaN.</summary>
    public const double Unreadable = double.NegativeInfinity;
    private const int TextsKept = 2000;

    private readonly List<double> withPoint = [], withComma = [];
    private readonly Dictionary<int, string>[] rejected = [[], []];
    private (int Row, string Text)? ambiguous;
    private int onlyPoint, onlyComma;

    public string Name => name;

    public bool UsesComma { get; private set; }

    public List<double> Values => UsesComma ? withComma : withPoint;

    public bool IsSigned => isSigned;

    /// <summary>Whether an empty cell is a missing observation, and no fault.</summary>
    public bool IsObserved { get; init; }

    /// <summary>Whether the reading of any cell depends on the decimal mark.</summary>
    public bool HasMarks => onlyPoint + onlyComma > 0 || ambiguous is not null;

    public bool IsSound(int index) => isSigned ? double.IsFinite(Values[index]) : Values[index] > 0;

    public bool IsLacking(int index) => double.IsNaN(Values[index]) || (!isSigned && Values[index] == 0);

    /// <summary>Drops the minus signs, and says how many there were.</summary>
    public int DropSigns()
    {
        var count = 0;
        for (var i = 0; i < Values.Count; i++)
        {
            if (Values[i] is < 0 and not Unreadable)
            {
                Values[i] = -Values[i];
                count++;
            }
        }

        return count;
    }

    public void Add(double typed)
    {
        withPoint.Add(typed);
        withComma.Add(typed);
    }

    public void Add(string text, int row)
    {
        if (NumberText.IsMissing(text))
        {
            Add(double.NaN);
            return;
        }

        var (point, comma) = NumberText.Parse(text);
        var (hasPoint, hasComma) = (!double.IsNaN(point), !double.IsNaN(comma));
        (onlyPoint, onlyComma) = (onlyPoint + (hasPoint && !hasComma ? 1 : 0), onlyComma + (hasComma && !hasPoint ? 1 : 0));
        ambiguous ??= hasPoint && hasComma && point != comma ? (row, text) : null;
        Store(withPoint, rejected[0], point, text);
        Store(withComma, rejected[1], comma, text);
    }

    public string? TextAt(int index) => rejected[UsesComma ? 1 : 0].GetValueOrDefault(index);

    /// <summary>Chooses the decimal mark: as asked, else as this column shows, else as the others do.</summary>
    public void Settle(DataSpec spec, IEnumerable<NumberColumn> all, string source, string? separator)
    {
        var asked = spec["decimal"];
        var lead = onlyComma != onlyPoint ? onlyComma - onlyPoint : all.Sum(column => column.onlyComma - column.onlyPoint);
        UsesComma = asked is null ? lead > 0 : asked == "comma";

        // With nothing to go on, 1.234 is a decimal unless the file or a thousandfold jump hints otherwise; 1,234 is never guessed.
        if (asked is null && lead == 0 && ambiguous is var (row, text) && (text.Contains(',') || separator == ";" || (!isSigned && Jumps())))
        {
            throw new HamException(
                $"{source}, row {row}: '{text}' in column '{name}' may have a decimal mark or a thousands separator, and no other value settles it. Set {spec.Flag("decimal")} to point or comma.");
        }
    }

    private static void Store(List<double> values, Dictionary<int, string> texts, double value, string text)
    {
        if (double.IsNaN(value) && texts.Count < TextsKept)
        {
            texts[values.Count] = text;
        }

        values.Add(double.IsNaN(value) ? Unreadable : value);
    }

    private bool Jumps() => withPoint.Zip(withPoint.Skip(1)).Any(pair => pair is ( > 0, > 0) && Math.Abs(Math.Log10(pair.First / pair.Second)) > 2);
}
