namespace Ham.Reporting;

/// <summary>A column's heading in lines, and its widths on each side of the decimal point.</summary>
internal sealed record ColumnLayout(IReadOnlyList<string> Heading, double Left, double Right)
{
    public double Width => Left + Right;

    public ColumnLayout Widened(double by) => this with { Left = Left + (by / 2), Right = Right + (by / 2) };
}

/// <summary>A heading over <paramref name="Count"/> columns, of which the first has the index <paramref name="First"/>.</summary>
internal sealed record GroupLayout(IReadOnlyList<string> Heading, int First, int Count);

/// <summary>The room that a part takes in LaTeX: widths in ems, heights in lines. Those of the whole are of the normal type.</summary>
internal sealed class JournalLayout
{
    /// <summary>The text of the class article is 34.5 ems by 45.8 lines at 10 points, and 32.9 by 39.8 at 11.</summary>
    public const double PageWidth = 32.5, PageHeight = 39.5;

    public const double ColumnGap = 1;

    /// <summary>A row's heading that is wider wraps.</summary>
    public const double WidestRowHeading = 10;

    /// <summary>The notes are as wide as the table, and a narrower one would make them a tall strip.</summary>
    private const double NarrowestTable = 26;

    private const double WidestHeading = 7.5;

    /// <summary>The rules, and the space round them and the caption.</summary>
    private const double RulesHeight = 3;

    private const double SpaceAfterParameter = 0.17;

    /// <summary>The footnote size against the normal one, in ems and in lines.</summary>
    private const double NoteScale = 0.86, SmallLine = 0.82;

    /// <summary>The share of a line that whole words fill.</summary>
    private const double LineFill = 0.92;

    /// <summary>The caption's number before it, and its part after it.</summary>
    private const double CaptionExtras = 12;

    private readonly JournalPart part;

    public JournalLayout(JournalPart part)
    {
        this.part = part;
        Columns = [.. part.Columns.Select(Measure)];
        Groups = [.. GroupsOf(part.Columns)];
        RowHeadings = part.Rows.Select(row => WidthOf(row.Heading)).DefaultIfEmpty(0).Max();

        var spare = Math.Max(0, NarrowestTable - Width) / (Scale * (Columns.Count + 1));
        RowHeadings += spare;
        Columns = Columns.ConvertAll(column => column.Widened(spare));
    }

    public List<ColumnLayout> Columns { get; }

    public List<GroupLayout> Groups { get; }

    public double RowHeadings { get; }

    public double Width => Scale * (RowHeadings + Columns.Sum(column => ColumnGap + column.Width) + ColumnGap);

    public double NotesHeight => NoteScale * Math.Ceiling(NoteScale * part.Notes.Width / (LineFill * Width));

    private double Scale => part.IsSmall ? NoteScale : 1;

    /// <summary>Whether a heading is long text, which is set as a paragraph. Mathematics stays on one line.</summary>
    public static bool Wraps(Phrase heading) => heading.Width > WidestRowHeading && !(heading.Tex.StartsWith('$') && heading.Tex.EndsWith('$'));

    public static double HeightOf(JournalRow row)
    {
        var heading = Wraps(row.Heading) ? 1 + Math.Ceiling(row.Heading.Width / WidestRowHeading) : 1;
        return heading + (row.Errors is null ? 0 : 1) + (row.Errors is not null || row.IsParameter ? SpaceAfterParameter : 0);
    }

    public double Height(Phrase caption)
    {
        var captionLines = Math.Ceiling((caption.Width + CaptionExtras) / (LineFill * PageWidth));
        var groupLines = Groups.Select(group => group.Heading.Count + 0.5).DefaultIfEmpty(0).Max();
        var headingLines = 1 + Columns.Max(column => column.Heading.Count);
        var lines = groupLines + headingLines + part.Rows.Sum(HeightOf);
        return captionLines + RulesHeight + (part.IsSmall ? SmallLine * lines : lines) + NotesHeight;
    }

    private static double WidthOf(Phrase heading) => Wraps(heading) ? WidestRowHeading : heading.Width;

    private ColumnLayout Measure(JournalColumn column, int index)
    {
        var cells = part.Rows.SelectMany(row => row.Lines).Select(line => line[index]).Append(JournalCell.Blank).ToList();
        var numbers = cells.FindAll(cell => !cell.IsWord);
        var (left, right) = (numbers.Max(cell => cell.Whole.Width), numbers.Max(cell => cell.Fraction.Width));
        var heading = TextWidth.Wrap(column.Heading, Math.Max(left + right, WidestHeading));
        var widestText = heading.Append($"({column.Number})").Select(TextWidth.Of).Concat(cells.Select(cell => cell.Whole.Width)).Max();
        return new ColumnLayout(heading, left, right).Widened(Math.Max(0, widestText - left - right));
    }

    /// <summary>Widens the columns of a group whose heading needs it.</summary>
    private IEnumerable<GroupLayout> GroupsOf(IReadOnlyList<JournalColumn> columns)
    {
        var grouped = columns.Index().Where(column => column.Item.Group is not null);
        foreach (var group in grouped.GroupBy(column => column.Item.Group!, column => column.Index))
        {
            var (first, count) = (group.First(), group.Count());
            var span = group.Sum(index => Columns[index].Width + ColumnGap) - ColumnGap;
            var heading = TextWidth.Wrap(group.Key, Math.Max(span, WidestHeading));
            var lacking = Math.Max(0, heading.Max(TextWidth.Of) - span);
            foreach (var index in group)
            {
                Columns[index] = Columns[index].Widened(lacking / count);
            }

            yield return new(heading, first, count);
        }
    }
}
