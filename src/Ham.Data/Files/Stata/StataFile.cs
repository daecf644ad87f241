namespace Ham.Data;

internal enum StataType
{
    Text,
    LongText,
    Byte,
    Int,
    Long,
    Float,
    Double,
}

/// <summary>How a variable is stored, with its bytes in each observation.</summary>
internal readonly record struct StataStorage(StataType Type, int Width);

/// <summary>The description at the head of a .dta file. The layouts are those of Stata's <c>help dta</c>.</summary>
internal sealed record StataFile(int Release, StataStorage[] Storage, string[] Names, string[] Formats, long Observations, long DataStart)
{
    /// <summary>The numeric types, in the order of their codes up to release 115. Later releases reverse it.</summary>
    private static readonly StataStorage[] Numeric =
        [new(StataType.Byte, 1), new(StataType.Int, 2), new(StataType.Long, 4), new(StataType.Float, 4), new(StataType.Double, 8)];

    /// <summary>The strLs, by the variable and the observation that first held each.</summary>
    public Dictionary<(long Variable, long Observation), string> LongTexts { get; } = [];

    public static bool Begins(ReadOnlySpan<byte> start) => start is [>= 102 and <= 115, 1 or 2, 1, _, ..] || start.StartsWith("<stata_dta>"u8);

    public static StataFile Read(StataCursor cursor, string name)
    {
        var first = (int)cursor.Integer(1);
        var file = first == '<' ? ReadTagged(cursor, name) : ReadUntagged(cursor, first, name);
        cursor.Position = file.DataStart;
        var width = file.Storage.Sum(storage => storage.Width);
        if (width == 0 || file.Observations == 0)
        {
            throw new HamException($"{name} is a Stata file with no observations.");
        }

        return file.Observations > 0 && file.Observations <= cursor.Remaining / width ? file : throw cursor.Damaged();
    }

    /// <summary>Releases 113 to 115, of Stata 8 to 12.</summary>
    private static StataFile ReadUntagged(StataCursor cursor, int release, string name)
    {
        const int NameBytes = 33, LabelBytes = 81, TimeStampBytes = 18, FirstNumericCode = 251;
        RequireKnown(release, name);
        cursor.BigEndian = cursor.Integer(1) == 1;
        cursor.Take(2);
        var count = VariableCount(cursor.Integer(2), name);
        var observations = cursor.Integer(4);
        cursor.Take(LabelBytes + TimeStampBytes);
        var storage = Array.ConvertAll(
            cursor.Take(count).ToArray(), code => code >= FirstNumericCode ? Numeric[code - FirstNumericCode] : new(StataType.Text, code));
        var names = cursor.Texts(count, NameBytes);
        var sortListBytes = 2 * (count + 1);
        cursor.Take(sortListBytes);
        var formats = cursor.Texts(count, release == 113 ? 12 : 49);
        cursor.Take(count * (NameBytes + LabelBytes));

        // Expansion fields follow, up to one of kind 0.
        long kind;
        do
        {
            kind = cursor.Integer(1);
            cursor.Take(cursor.Integer(4));
        }
        while (kind != 0);

        return new(release, storage, names, formats, observations, cursor.Position);
    }

    /// <summary>Releases 117 to 119, of Stata 13 and later.</summary>
    private static StataFile ReadTagged(StataCursor cursor, string name)
    {
        cursor.Expect("stata_dta><header><release>");
        var release = int.TryParse(cursor.Text(3), out var number) ? number : throw cursor.Damaged();
        RequireKnown(release, name);
        cursor.Expect("</release><byteorder>");
        cursor.BigEndian = cursor.Text(3) == "MSF";
        cursor.Expect("</byteorder><K>");
        var count = VariableCount(cursor.Integer(release == 119 ? 4 : 2), name);
        cursor.Expect("</K><N>");
        var observations = cursor.Integer(release == 117 ? 4 : 8);
        cursor.Expect("</N><label>");
        cursor.Take(cursor.Integer(release == 117 ? 1 : 2));
        cursor.Expect("</label><timestamp>");
        cursor.Take(cursor.Integer(1));
        cursor.Expect("</timestamp></header><map>");
        long[] map = [.. Enumerable.Range(0, 14).Select(_ => cursor.Integer(8))];

        void Enter(int section, string tag)
        {
            cursor.Position = map[section];
            cursor.Expect(tag);
        }

        Enter(2, "<variable_types>");
        StataStorage[] storage = [.. Enumerable.Range(0, count).Select(_ => TaggedStorage(cursor))];
        Enter(3, "<varnames>");
        var names = cursor.Texts(count, release == 117 ? 33 : 129);
        Enter(5, "<formats>");
        var formats = cursor.Texts(count, release == 117 ? 49 : 57);
        Enter(9, "<data>");
        var file = new StataFile(release, storage, names, formats, observations, cursor.Position);
        if (Array.Exists(storage, variable => variable.Type == StataType.LongText))
        {
            Enter(10, "<strls>");
            file.ReadLongTexts(cursor);
        }

        return file;
    }

    private static StataStorage TaggedStorage(StataCursor cursor) => (int)cursor.Integer(2) switch
    {
        var width and <= 2045 => new(StataType.Text, width),
        32768 => new(StataType.LongText, 8),
        var code and >= 65526 and <= 65530 => Numeric[65530 - code],
        _ => throw cursor.Damaged(),
    };

    private static void RequireKnown(int release, string name)
    {
        if (release is < 113 or 116 or > 119)
        {
            throw new HamException(
                $"{name} is a Stata file of format {release}, and Ham reads 113 to 119. In Stata, run 'saveold FILE, version(14)' or 'export delimited FILE'.");
        }
    }

    private static int VariableCount(long count, string name) => count <= Limits.Columns
        ? (int)count
        : throw new HamException($"{name} has more than the limit of {Limits.Columns:N0} columns; keep only those that you need.");

    private void ReadLongTexts(StataCursor cursor)
    {
        const int Binary = 129;
        var bigEndian = cursor.BigEndian;
        while (cursor.Text(3) == "GSO")
        {
            // pandas 1.5 writes this section little-endian even in a big-endian file, which an impossible variable gives away.
            var start = cursor.Position;
            if (cursor.Integer(4) > Names.Length)
            {
                cursor.BigEndian = false;
            }

            cursor.Position = start;
            var key = (cursor.Integer(4), cursor.Integer(Release == 117 ? 4 : 8));
            var isBinary = cursor.Integer(1) == Binary;
            var text = cursor.Text(cursor.Integer(4));
            LongTexts[key] = isBinary ? "" : text;
        }

        cursor.BigEndian = bigEndian;
    }
}
