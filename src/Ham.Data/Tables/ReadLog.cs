namespace Ham.Data;

/// <summary>What reading has to tell the user, and which of their settings it had a use for.</summary>
internal sealed class ReadLog
{
    /// <summary>The settings that a file may have no use for, and why.</summary>
    private static readonly Dictionary<string, string> IdleReasons = new()
    {
        ["sheet"] = "the file is not a workbook",
        ["encoding"] = "the file states its own",
        ["decimal"] = "no number that was read is text with a decimal mark",
        ["date-format"] = "it settles none of the dates, which were read by their own form",
        ["time-zone"] = "the dates have no time of day",
        ["resample"] = "the data has that frequency already",
        ["aggregate"] = "there was no choice of values to make",
        ["gaps"] = "the data has no gap",
    };

    private readonly HashSet<string> used = [];

    public List<string> Notes { get; } = [];

    public List<Warning> Warnings { get; } = [];

    public void Use(DataSpec spec, string key) => used.Add(spec.KeyInForce(key));

    public void Suspect(string message) => Warnings.Add(new Warning(WarningCodes.SuspectData, message));

    public void WarnOfIdleSettings(DataSpec spec)
    {
        foreach (var (key, value) in spec.Settings)
        {
            var isDefault = key == "gaps" && value == "stop";
            if (!isDefault && !used.Contains(key) && IdleReasons.TryGetValue(DataSpec.ForEitherFile(key), out var reason))
            {
                Warnings.Add(new Warning(WarningCodes.NoEffect, $"The setting {key} '{Names.Clip(value)}' has no effect, because {reason}. Remove it."));
            }
        }
    }
}
