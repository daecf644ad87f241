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
        data.Notes);
}
