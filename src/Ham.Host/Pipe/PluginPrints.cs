using System.Text;

namespace Ham.Host;

/// <summary>Stands in for standard output in a pipe. What a plugin prints becomes whole, marked lines, which no client takes for Ham's own.</summary>
internal sealed class PluginPrints(TextWriter messages) : TextWriter
{
    private readonly StringBuilder line = new();
    private readonly Lock gate = new();

    public override Encoding Encoding => Encoding.UTF8;

    public override void Write(char value)
    {
        lock (gate)
        {
            if (value == '\n')
            {
                EndLine();
            }
            else if (value != '\r')
            {
                line.Append(value);
            }
        }
    }

    public void EndLine()
    {
        lock (gate)
        {
            if (line.Length > 0)
            {
                messages.WriteLine($"printed: {Names.Printable(line.ToString())}");
                line.Clear();
            }
        }
    }
}
