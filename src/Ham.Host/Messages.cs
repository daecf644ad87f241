namespace Ham.Host;

/// <summary>What a command tells the user beside its result, on standard error: notes, warnings and progress.</summary>
internal sealed class Messages(CommandOptions options)
{
    private TextWriter Error => field ??= options.Error ?? Console.Error;

    private ProgressStyle ProgressStyle => options switch
    {
        { Progress: true } => ProgressStyle.Lines,
        { Quiet: false, Verbose: false } when !Console.IsErrorRedirected => ProgressStyle.Redrawn,
        _ => ProgressStyle.None,
    };

    /// <summary>Tells the user something, unless they asked for quiet.</summary>
    public void Note(string text)
    {
        if (!options.Quiet)
        {
            Error.WriteLine(Names.Printable(text));
        }
    }

    public void Note(IEnumerable<string> notes)
    {
        foreach (var note in notes)
        {
            Note($"note: {note}");
        }
    }

    public void Warn(string text) => Error.WriteLine($"warning: {Names.Printable(text)}");

    public ProgressLine StartProgress(int tasks) => new(tasks, ProgressStyle);
}
