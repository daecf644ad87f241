using System.Text;
using Microsoft.Extensions.Logging;

namespace Ham.Host;

/// <summary>Stands in for standard error in a service, so that each line which a plugin or a warning prints is an entry of the JSON log.</summary>
internal sealed class LogWriter(ILogger log) : TextWriter
{
    private readonly StringBuilder line = new();

    public override Encoding Encoding => Encoding.UTF8;

    public override void Write(char value)
    {
        if (value != '\n')
        {
            line.Append(value);
            return;
        }

        log.LogWarning("{Text:l}", line.ToString().TrimEnd());
        line.Clear();
    }
}
