using System.Text;

namespace Ham.Host;

/// <summary>A terminal keeps its own encoding, but a program or a file gets UTF-8, as JSON must be, on Windows and under any locale.</summary>
internal static class PipeEncoding
{
    public static void UseUtf8()
    {
        if (Console.OutputEncoding is UTF8Encoding)
        {
            return;
        }

        if (Console.IsOutputRedirected)
        {
            Console.SetOut(Writer(Console.OpenStandardOutput()));
        }

        if (Console.IsErrorRedirected)
        {
            Console.SetError(Writer(Console.OpenStandardError()));
        }
    }

    private static StreamWriter Writer(Stream stream) =>
        new(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false)) { AutoFlush = true };
}
