namespace Ham.Service;

/// <summary>An upload is known by its bare name, so no two files may share one.</summary>
internal static class UploadNames
{
    public static void RequireDistinct(string kind, IEnumerable<JobFile> uploads)
    {
        if (uploads.GroupBy(upload => upload.Name).FirstOrDefault(same => same.Count() > 1) is { } twins)
        {
            throw new HamException($"Two {kind} files are named '{twins.Key}', so the study cannot tell them apart; rename one.");
        }
    }

    /// <summary>Stops where two of a study's paths, such as a/rate.csv and b/rate.csv, would both be given the same upload.</summary>
    public static void RequireOneFileEach(IEnumerable<string> paths)
    {
        static string Plain(string path) => string.Join('/', path.Split('/', '\\').Where(part => part != "."));
        if (paths.DistinctBy(Plain).GroupBy(JobPlans.SafeName).FirstOrDefault(same => same.Count() > 1) is { } twins)
        {
            throw new HamException(
                $"The study names '{Names.Clip(twins.First())}' and '{Names.Clip(twins.Last())}', which would be one upload; rename one.");
        }
    }
}
