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

    private readonly HashSet<string> used;
    private readonly OrderedDictionary<string, ReadLog> groups = [];

    public ReadLog() => used = [];

    private ReadLog(HashSet<string> used) => this.used = used;

    public List<string> Notes { get; } = [];

    public List<Warning> Warnings { get; } = [];

    public void Use(DataSpec spec, string key) => used.Add(spec.KeyInForce(key));

    public void Suspect(string message) => Warnings.Add(new Warning(WarningCodes.SuspectData, message));

    /// <summary>Takes a step on each table. A panel's group for which it fails is left out with a warning, unless it fails for all.</summary>
    public List<DatedTable> ForEach(List<DatedTable> tables, Func<DatedTable, ReadLog, DatedTable> step) =>
        tables is [{ Group: null } only] ? [step(only, this)] : ForEachGroup(tables.Select(table => (table.Group!, table)), step);

    /// <inheritdoc cref="ForEach"/>
    public List<DatedTable> ForEachGroup<T>(IEnumerable<(string Name, T Rows)> members, Func<T, ReadLog, DatedTable> step)
    {
        var tables = new List<DatedTable>();
        HamException? failure = null;
        foreach (var (name, rows) in members)
        {
            groups.TryAdd(name, new ReadLog(used));
            try
            {
                tables.Add(step(rows, groups[name]) with { Group = name });
            }
            catch (HamException exception)
            {
                failure ??= exception;
                groups[name].Notes.Clear();
                groups[name].Warnings.Add(new Warning(GroupNames.LeftOut, $"left out. {exception.Message}"));
            }
        }

        return tables.Count > 0 ? tables : throw failure!;
    }

    /// <summary>Adds what was logged of a panel's groups, with each message once and the groups that it is about.</summary>
    public void GatherGroups(int count)
    {
        if (groups.Count == 0)
        {
            return;
        }

        Notes.AddRange(GroupNames.Gather(groups.SelectMany(group => group.Value.Notes.Distinct().Select(note => (group.Key, note))), count));
        Warnings.AddRange(GroupNames.Gather(groups.SelectMany(group => group.Value.Warnings.Select(warning => (group.Key, warning)))));
    }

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
