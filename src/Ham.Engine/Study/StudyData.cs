namespace Ham.Engine;

internal static class StudyData
{
    /// <summary>The study's data settings, with the price, the series and the dividend that its models read.</summary>
    public static DataSpec DataToRead(this Study study) => study.Data.For(
        study.Samples.SelectMany(sample => sample.Models).Select(entry => (entry.Model.Model, entry.Model.Parts)),
        study.Samples.SelectMany(sample => sample.AddedBenchmarks).Select(benchmark => benchmark.Model!.Model.Model));

    public static DataSpec For(this DataSpec spec, ConfiguredModel model) => spec.For([(model.Model, model.Parts)], []);
}
