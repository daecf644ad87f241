namespace Ham.Host;

/// <summary>The folder of <c>--out</c>. It is tried before the work, and a failure to write to it afterwards does not hide the result.</summary>
internal static class OutputFolder
{
    private const int TrialBytes = 4096;

    /// <exception cref="HamException">It is full, or cannot be written.</exception>
    public static void Try(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
            using var trial = File.Create(Path.Combine(folder, $".{Path.GetRandomFileName()}.tmp"), bufferSize: 0, FileOptions.DeleteOnClose);
            trial.Write(new byte[TrialBytes]);
        }
        catch (Exception exception) when (DiskFault.Is(exception))
        {
            throw new HamException($"Cannot write to '{folder}', so nothing was computed: {DiskFault.Cause(exception)}", exception);
        }
    }

    /// <summary>Writes the report, and prints the result whether or not that works.</summary>
    public static void WriteAndPrint(string folder, StudyResults results, int threads, Action print)
    {
        try
        {
            ReportFolder.Write(folder, [new(ResultsFile.Name, ResultsFile.ToBytes(results)), .. ReportFiles.Render(results, threads)]);
        }
        finally
        {
            print();
        }
    }
}
