namespace Ham.Service;

/// <summary>What a check found. With no mistakes, <paramref name="Tasks"/> is the number that the job would have.</summary>
internal sealed record Checked(IReadOnlyList<Mistake> Mistakes, int? Tasks)
{
    /// <summary>The paths of the data files that the study names and that were not sent.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>The data files that were sent and that the study does not read.</summary>
    public IReadOnlyList<string> Unused { get; init; } = [];

    public DataPreview? Data { get; init; }
}

/// <summary>Tries a submission as a job would, and stores nothing.</summary>
internal sealed class Checker(Planning planning)
{
    /// <param name="readsData">False to check the study and its models alone, for which the data files may be empty.</param>
    public async Task<Checked> Check(Submission submission, bool readsData, CancellationToken abandoned)
    {
        var found = new Checked([], null);
        try
        {
            var data = await planning.InTurn(isLarge: false, _ => DataUploads.Assign(submission.Parse(), submission), abandoned);
            found = found with { Missing = data.Missing.ConvertAll(node => node.Text.Trim()), Unused = data.Unused.ConvertAll(file => file.SentName) };
            if (!readsData)
            {
                await planning.Accept(submission, abandoned);
                return found;
            }

            var (plan, _) = await planning.Plan(submission, abandoned);
            return found with { Tasks = plan.Tasks.Count, Data = plan.Data is null ? null : DataPreview.Of(plan.Data, plan.Study) };
        }
        catch (HamException refusal)
        {
            var files = submission.Uploads.Prepend(submission.Study).ToList();
            string? AsSent(string? name) => files.Find(file => file.Name == name)?.SentName ?? name;
            var mistakes = MistakeReader.Read(StudyAdvice.Reword(refusal.Message), submission.Study, submission.Uploads);
            return found with { Mistakes = mistakes.ConvertAll(mistake => mistake with { File = AsSent(mistake.File) }) };
        }
    }
}
