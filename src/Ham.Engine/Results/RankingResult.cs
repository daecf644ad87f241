namespace Ham.Engine;

/// <summary>A sample's ranking. <paramref name="Diagnostic"/> is the label of the diagnostic that holds its tables and warnings.</summary>
internal sealed record RankingResult(
    string Sample, string Diagnostic, bool OutOfSample, int Rows, IReadOnlyList<RankedModel> Models, IReadOnlyList<RankedPair> Pairs)
{
    public bool IsFrom(DiagnosticResult result) => result.Sample == Sample && result.Label == Diagnostic && result.Model is null;
}
