using System.Diagnostics;

namespace Ham.Host;

/// <summary>One line on standard error that shows progress. It appears only once the work has taken half a second.</summary>
internal sealed class ProgressLine : IDisposable
{
    private const int BarWidth = 20;
    private readonly Lock gate = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Timer? timer;
    private readonly int total;
    private int done;
    private string latest = "";
    private bool drawn, closed;

    public ProgressLine(int total, bool visible)
    {
        this.total = total;
        timer = visible ? new Timer(_ => Draw(), null, 500, 200) : null;
    }

    public void Advance(string title)
    {
        lock (gate)
        {
            (done, latest) = (done + 1, title);
        }
    }

    public void Dispose()
    {
        timer?.Dispose();
        lock (gate)
        {
            closed = true;
            Console.Error.Write(drawn ? "\r\e[K" : "");
        }
    }

    private void Draw()
    {
        lock (gate)
        {
            var bar = total > 1 ? $"[{new string('#', BarWidth * done / total),-BarWidth}] {done}/{total}" : "Working";
            var line = Names.Printable($"{bar}  {clock.Elapsed.TotalSeconds:F0} s  {latest}");
            Console.Error.Write(closed ? "" : $"\r\e[K{line[..Math.Min(line.Length, Math.Max(20, Console.WindowWidth - 1))]}");
            drawn = true;
        }
    }
}
