using System.Buffers.Binary;

namespace Ham.Engine;

/// <summary>A fit's draws, to the last bit. As base64 they take half the room of their digits.</summary>
/// <param name="Values">By free parameter, its draws as little-endian doubles, chain after chain.</param>
internal sealed record DrawsResult(DrawKind Kind, int Chains, IReadOnlyDictionary<string, byte[]> Values)
{
    public static DrawsResult Of(ParameterDraws draws, IEnumerable<string> names) =>
        new(draws.Kind, draws.Chains, names.Zip(draws.Values).ToDictionary(column => column.First, column => Pack(column.Second)));

    /// <summary>What a fit in brief keeps: the kind, which says how to read its estimates.</summary>
    public DrawsResult WithoutValues() => this with { Values = new Dictionary<string, byte[]>() };

    /// <summary>Null where the values were not kept.</summary>
    /// <exception cref="HamException">The draws of these parameters are not all there.</exception>
    public ParameterDraws? Unpack(IReadOnlyList<string> names)
    {
        if (Values.Count == 0)
        {
            return null;
        }

        var columns = names.Select(name => Values.GetValueOrDefault(name) ?? []).ToList();
        bool IsWhole(byte[] column) => column.Length > 0 && column.Length == columns[0].Length && column.Length % ((long)Chains * sizeof(double)) == 0;
        return Chains > 0 && columns.TrueForAll(IsWhole)
            ? new(Kind, Chains, columns.ConvertAll(Unpack))
            : throw new HamException("A fit's 'draws' are damaged: each free parameter needs the same number of them in each chain.");
    }

    private static byte[] Pack(IReadOnlyList<double> values)
    {
        var bytes = new byte[values.Count * sizeof(double)];
        for (var i = 0; i < values.Count; i++)
        {
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(i * sizeof(double)), values[i]);
        }

        return bytes;
    }

    private static double[] Unpack(byte[] bytes)
    {
        var values = new double[bytes.Length / sizeof(double)];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = BinaryPrimitives.ReadDoubleLittleEndian(bytes.AsSpan(i * sizeof(double)));
        }

        return values;
    }
}
