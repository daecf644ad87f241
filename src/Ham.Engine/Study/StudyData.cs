namespace Ham.Engine;

internal static class StudyData
{
    /// <summary>The study's data settings, with the series and the dividend that its models read.</summary>
    public static DataSpec DataToRead(this Study study) => study.Data.For(study.Components.OfType<IModel>());
}
