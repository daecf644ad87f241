using System.Text;

namespace Ham.Tests;

/// <summary>Writes .dta files as Stata's <c>help dta</c> lays them out.</summary>
internal sealed class DtaWriter(int release, bool bigEndian)
{
    private readonly List<byte> bytes = [];

    /// <summary>Values are sbyte, short, int, float, double or string. From release 117 a string is saved as a strL.</summary>
    public static byte[] Write(int release, bool bigEndian, params (string Name, string Format, Array Values)[] columns)
    {
        var writer = new DtaWriter(release, bigEndian);
        Action<(string, string, Array)[]> write = release < 117 ? writer.Untagged : writer.Tagged;
        write(columns);
        return [.. writer.bytes];
    }

    private static int Kind(Array values) =>
        Array.IndexOf([typeof(sbyte), typeof(short), typeof(int), typeof(float), typeof(double)], values.GetType().GetElementType());

    private void Untagged((string Name, string Format, Array Values)[] columns)
    {
        bytes.AddRange([(byte)release, (byte)(bigEndian ? 1 : 2), 1, 0]);
        Integer(columns.Length, 2);
        Integer(columns[0].Values.Length, 4);
        Text("", 81 + 18);
        Array.ForEach(columns, column => Integer(column.Values is string[]? 20 : 251 + Kind(column.Values), 1));
        Array.ForEach(columns, column => Text(column.Name, 33));
        Text("", 2 * (columns.Length + 1));
        Array.ForEach(columns, column => Text(column.Format, release == 113 ? 12 : 49));
        Text("", columns.Length * (33 + 81));
        Integer(1, 1);
        Integer(70, 4);
        Text("_dta", 70);
        Text("", 5);
        Data(columns);
    }

    private void Tagged((string Name, string Format, Array Values)[] columns)
    {
        Text($"<stata_dta><header><release>{release}</release><byteorder>{(bigEndian ? "MSF" : "LSF")}</byteorder><K>");
        Integer(columns.Length, release == 119 ? 4 : 2);
        Text("</K><N>");
        Integer(columns[0].Values.Length, release == 117 ? 4 : 8);
        Text("</N><label>");
        Integer(0, release == 117 ? 1 : 2);
        Text("</label><timestamp>\0</timestamp></header><map>");
        var map = bytes.Count;
        Text("", 14 * 8);
        Text("</map>");

        void Section(int place, string tag, Action write)
        {
            Ordered(bytes.Count, 8).CopyTo(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(bytes)[(map + (8 * place))..]);
            Text($"<{tag}>");
            write();
            Text($"</{tag}>");
        }

        Section(2, "variable_types", () => Array.ForEach(columns, column => Integer(column.Values is string[]? 32768 : 65530 - Kind(column.Values), 2)));
        Section(3, "varnames", () => Array.ForEach(columns, column => Text(column.Name, release == 117 ? 33 : 129)));
        Section(5, "formats", () => Array.ForEach(columns, column => Text(column.Format, release == 117 ? 49 : 57)));
        Section(9, "data", () => Data(columns));
        Section(10, "strls", () => LongTexts(columns));
        Text("</stata_dta>");
    }

    private void Data((string Name, string Format, Array Values)[] columns)
    {
        for (var i = 0; i < columns[0].Values.Length; i++)
        {
            for (var j = 0; j < columns.Length; j++)
            {
                Cell(columns[j].Values.GetValue(i), j + 1, i + 1);
            }
        }
    }

    private void Cell(object? value, int variable, int observation)
    {
        if (value is string text && release < 117)
        {
            Text(text, 20);
            return;
        }

        var variableBytes = release == 117 ? 4 : release - 116;
        bytes.AddRange(value switch
        {
            sbyte number => Ordered(number, 1),
            short number => Ordered(number, 2),
            int number => Ordered(number, 4),
            float number => Ordered(BitConverter.SingleToInt32Bits(number), 4),
            double number => Ordered(BitConverter.DoubleToInt64Bits(number), 8),
            _ => [.. Ordered(variable, variableBytes), .. Ordered(observation, 8 - variableBytes)],
        });
    }

    private void LongTexts((string Name, string Format, Array Values)[] columns)
    {
        for (var j = 0; j < columns.Length; j++)
        {
            foreach (var (i, text) in (columns[j].Values as string[] ?? []).Index())
            {
                Text("GSO");
                Integer(j + 1, 4);
                Integer(i + 1, release == 117 ? 4 : 8);
                Integer(130, 1);
                Integer(text.Length + 1, 4);
                Text(text, text.Length + 1);
            }
        }
    }

    private byte[] Ordered(long value, int width) => [.. Enumerable.Range(0, width).Select(i => (byte)(value >> (8 * (bigEndian ? width - 1 - i : i))))];

    private void Integer(long value, int width) => bytes.AddRange(Ordered(value, width));

    private void Text(string text, int width = 0) => bytes.AddRange(Encoding.ASCII.GetBytes(text.PadRight(width, '\0')));
}
