using System.Diagnostics;

namespace Ham.Host;

internal enum ProgressStyle
{
    None,

    /// <summary>For a terminal: one line, drawn over itself.</summary>
    Redrawn,

    /// <summary>For a program that reads a pipe: a new line each second.</summary>
    Lines,
}

/// <summary>One line on standard error that shows progress. It appears only once the work has taken half a second.</summary>
internal sealed class ProgressLine : IDisposable
{
    private const int BarWidth = 20;
    private readonly Lock gate = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Timer? timer;
    private readonly int total;
    private readonly ProgressStyle style;

    /// <summary>The share that is done of each running task that has told it, by the task's id.</summary>
    private readonly Dictionary<string, double> shares = [];

    private int done;
    private string latest = "";
    private bool drawn, closed;

    public ProgressLine(int total, ProgressStyle style)
    {
        (this.total, this.style) = (total, style);
        timer = style == ProgressStyle.None ? null : new Timer(_ => Draw(), null, 500, style == ProgressStyle.Lines ? 1000 : 200);
    }

    /// <summary>Counts a task as finished.</summary>
    public void Advance(string title, string id = "")
    {
        lock (gate)
        {
            (done, latest) = (done + 1, title);
            shares.Remove(id);
        }
    }

    /// <summary>Notes how far a running task is. Its threads report in any order, so a share only ever grows.</summary>
    public void Report(string title, string id, double share)
    {
        lock (gate)
        {
            if (share > shares.GetValueOrDefault(id))
            {
                (shares[id], latest) = (Math.Min(share, 1), title);
            }
        }
    }

    /// <summary>Replaces the running tasks, for a caller that is told of them all at once.</summary>
    public void ShowOnly(IEnumerable<(string Title, double Share)> running)
    {
        lock (gate)
        {
            shares.Clear();
            foreach (var (index, (title, share)) in running.Index())
            {
                Report(title, $"{index}", share);
            }
        }
    }

    /// <summary>The bar, with the tasks that are finished, or the share of a lone task.</summary>
    public string Bar()
    {
        lock (gate)
        {
            if (total <= 1 && done == 0 && shares.Count == 0)
            {
                return "Working";
            }

            var share = Math.Min(1, (done + shares.Values.Sum()) / Math.Max(1, total));
            var count = total > 1 ? $"{done}/{total}" : $"{Math.Floor(100 * share)}%";
            return $"[{new string('#', (int)(BarWidth * share)),-BarWidth}] {count}";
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
            var line = Names.Printable($"{Bar()}  {clock.Elapsed.TotalSeconds:F0} s  {latest}");
            if (style == ProgressStyle.Lines)
            {
                Console.Error.Write(closed ? "" : $"progress: {line.TrimEnd()}\n");
                return;
            }

            Console.Error.Write(closed ? "" : $"\r\e[K{line[..Math.Min(line.Length, Math.Max(20, Console.WindowWidth - 1))]}");
            drawn = true;
        }
    }
}
