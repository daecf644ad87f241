namespace Ham.Data;

/// <summary>Standard input, read once and kept, since a file is probed, scanned and then hashed.</summary>
internal static class StandardInput
{
    public const string Path = "-";
    public const string Name = "standard input";

    private static readonly Lazy<FileContent> Kept = new(Read);

    private static bool isTaken;

    public static FileContent Content => Kept.Value;

    /// <summary>The stream, for a reader of something other than data. No data can be read from it afterwards.</summary>
    public static Stream Take()
    {
        isTaken = true;
        return Console.OpenStandardInput();
    }

    private static FileContent Read()
    {
        if (isTaken)
        {
            throw new HamException("'-' stands for standard input, which holds the requests of 'ham pipe'. Name a file.");
        }

        if (!Console.IsInputRedirected)
        {
            throw new HamException("'-' stands for standard input, but nothing is piped in. Write 'cat prices.csv | ham fit -', or name a file.");
        }

        using var input = Console.OpenStandardInput();
        return FileContent.InMemory(Name, FileContent.ReadWithinLimit(input, Name));
    }
}
