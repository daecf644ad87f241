namespace Ham.Service;

/// <summary>A study with its data and model files, as a request brings them.</summary>
/// <param name="ByName">Whether the study reads only the data that it names. Otherwise the one upload takes the place of its data file.</param>
internal sealed record Submission(JobFile Study, IReadOnlyList<JobFile> Uploads, bool ByName)
{
    public List<JobFile> Data => [.. Uploads.Where(upload => upload.Role == DataUploads.Main)];

    public long Bytes => Uploads.Sum(file => (long)file.Content.Length);

    public Node Parse() => StudyFile.Parse(Study.Content, Study.Name);
}
