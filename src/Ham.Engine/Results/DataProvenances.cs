namespace Ham.Engine;

/// <summary>What results record of the data that they came from.</summary>
internal static class DataProvenances
{
    public static DataProvenance Of(DataSpec source, MarketData data) => new(
        data.Source,
        Downloader.Sha256(source.File),
        source.JoinedFile is { } joined ? Downloader.Sha256(joined) : null,
        data.Frequency.Name(),
        data.Columns,
        data.Notes)
    {
        SeriesSha256 = SeriesHashes(source),
    };

    private static Dictionary<string, string>? SeriesHashes(DataSpec source)
    {
        var byFile = source.SeriesFiles.ToDictionary(file => file, Downloader.Sha256);
        var joined = source.Series.Where(series => series.File is not null);
        return byFile.Count == 0 ? null : joined.ToDictionary(series => series.Name, series => byFile[series.File!]);
    }
}
