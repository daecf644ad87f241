namespace Ham.Data;

/// <summary>Standard input, read once and kept, since a file is probed, scanned and then hashed.</summary>
internal static class StandardInput
{
    public const string Path = "-";
    public const string Name = "standard input";

    private static readonly Lazy<FileContent> Kept = new(Read);

    public static FileContent Content => Kept.Value;

    private static FileContent Read()
    {
        if (!Console.IsInputRedirected)
        {
            throw new HamException("'-' stands for standard input, but nothing is piped in. Write 'cat prices.csv | ham fit -', or name a file.");
        }

        using var input = Console.OpenStandardInput();
        return FileContent.InMemory(Name, FileContent.ReadWithinLimit(input, Name));
    }
}
