namespace Ham.Engine;

/// <summary>One rule of the contract, tried on one component. <paramref name="Passed"/> is null where it does not apply.</summary>
internal sealed record CheckResult(string Rule, bool? Passed, string Detail = "")
{
    /// <summary>What the plugin threw, if that is why it failed.</summary>
    public Exception? Thrown { get; init; }

    /// <summary>Whether it is a finding that the author should know of, and that breaks no rule.</summary>
    public bool IsNote { get; private init; }

    public static CheckResult Note(string rule, string finding) => new(rule, null, finding) { IsNote = true };

    public static CheckResult Failure(string rule, Exception exception) =>
        new(rule, false, StudyTask.Describe(exception)) { Thrown = exception is HamException ? null : exception };

    /// <summary>Runs a check that gives its complaint, or null. Whatever the plugin throws is a failure too.</summary>
    public static CheckResult Of(string rule, Func<string?> complaint, string? notApplicable = null)
    {
        try
        {
            return notApplicable is not null ? new(rule, null, notApplicable) : complaint() is { } detail ? new(rule, false, detail) : new(rule, true);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            return Failure(rule, exception);
        }
    }
}
