namespace Ham.Engine;

/// <summary>A window's rows of the data, and how many follow it up to the next window's end.</summary>
internal sealed record WindowRows(int First, int Last, int Further);

/// <summary>A study's sample, found in the data. Its series are built when they are used and kept no longer, so a plan stays small.</summary>
internal sealed class PlannedSample
{
    private readonly MarketData data;
    private readonly int further;
    private readonly WeakReference<Sample?> built = new(null);

    private PlannedSample(SampleEntry entry, MarketData data, IReadOnlyList<PlannedSeries> members, int further = 0, string? windowOf = null)
    {
        (Entry, this.data, Members, this.further) = (entry, data, members, further);
        var (from, to) = (members.Min(member => member.Data.Dates[member.FirstRow]), members.Max(member => member.Data.Dates[member.LastRow]));
        Info = new SampleInfo(entry.Name, data.Frequency.Format(from), data.Frequency.Format(to), members.Sum(member => member.Length))
        {
            WindowOf = windowOf,
            Groups = data.IsPanel ? members.Count : null,
        };
    }

    public SampleEntry Entry { get; }

    public SampleInfo Info { get; }

    /// <summary>A panel's groups, or the one series of any other data.</summary>
    public IReadOnlyList<PlannedSeries> Members { get; }

    public bool IsPanel => data.IsPanel;

    public bool HasPrice => Members[0].HasPrice;

    public bool IsWindow => Info.WindowOf is not null;

    public Sample Sample
    {
        get
        {
            if (!built.TryGetTarget(out var sample))
            {
                sample = IsPanel ? Samples.Stack([.. Members.Select(member => (member.Group, member.Build()))]) : Members[0].Build();
                built.SetTarget(sample);
            }

            return sample;
        }
    }

    /// <summary>Groups may differ in their dates, so a panel is shortened only if all of them are.</summary>
    public IEnumerable<Warning> Warnings
    {
        get
        {
            var (earliest, latest) = (Members.MinBy(one => one.Data.Dates[one.FirstRow])!, Members.MaxBy(one => one.Data.Dates[one.LastRow])!);
            var ofData = IsPanel
                ? data.Warnings.Concat(GroupNames.Gather(Members.SelectMany(one => one.DataWarnings.Select(warning => (one.Group, warning)))))
                : Members[0].DataWarnings;
            Warning?[] all = [earliest.LateStart, latest.EarlyEnd, ShortGroups, .. ofData, LookAhead is { } why ? new(WarningCodes.LookAhead, why) : null];
            return all.OfType<Warning>();
        }
    }

    private int FewestInGroup { get; init; }

    private Warning? ShortGroups => data.Groups.Count <= Members.Count ? null : new(
        GroupNames.LeftOut,
        $"{GroupNames.Heading([.. data.Groups.Select(group => group.Name).Except(Members.Select(member => member.Group))])}: left out, "
        + $"with {(FewestInGroup > 1 ? $"fewer than {FewestInGroup} rows" : "no row")} in the sample after the lags.");

    private string? LookAhead => HasPrice ? Entry.Settings.Alignment?.LookAhead : null;

    /// <summary>A panel keeps the groups that are long enough for every model of the sample, so that all are fitted on the same.</summary>
    public static PlannedSample Create(SampleEntry entry, MarketData data)
    {
        if (!data.IsPanel)
        {
            return Plain(entry, data, SampleSpan.Locate(entry, data));
        }

        var fewest = GroupLength.Fewest(entry, data);
        var members = data.Groups.Where(group => SampleSpan.RowsAfterLags(entry, group.Data) >= fewest)
            .Select(group => new PlannedSeries(entry, group.Name, group.Data, SampleSpan.Locate(entry, group.Data, fewest)))
            .ToList();
        if (members.Sum(member => member.Length) is var rows and < SampleSpan.FewestRows)
        {
            throw new HamException(
                $"The sample is too short: its groups leave {rows} rows, as each needs {fewest} after the lags. {data.Source} runs from {data.Extent}, "
                + $"and no group has more than {data.Groups.Max(group => group.Data.Length)}. Check the column of groups, or widen the dates.");
        }

        return new(entry, data, members) { FewestInGroup = fewest };
    }

    /// <summary>The last <paramref name="rows"/> rows of each series, for data that was made with room for every lag before them.</summary>
    public static PlannedSample OfLastRows(SampleEntry entry, MarketData data, int rows)
    {
        PlannedSeries Last(DataGroup group) => new(entry, group.Name, group.Data, SampleSpan.Exactly(group.Data.Length - rows, group.Data.Length - 1));
        return new(entry, data, data.IsPanel ? [.. data.Groups.Select(Last)] : [Last(new("", data))]);
    }

    /// <summary>A sample's windows, which can be counted without being listed. They start where every model has its lags.</summary>
    public static IReadOnlyList<WindowRows> WindowRows(SampleEntry entry, MarketData data)
    {
        if (data.IsPanel)
        {
            throw new HamException("Windows are counted in the rows of one series, so a panel has none. List samples with from and to, or keep one group with where.");
        }

        var (rolling, length, step) = entry.Windows!;
        var lost = SampleSpan.BuilderFor(entry, data).Lost;
        var span = SampleSpan.Locate(entry, data);
        var (first, last) = (Math.Max(span.First, entry.LongestOwnLag), span.Last);
        var rows = Math.Max(0, last - first + 1);
        if (length > rows || length - lost < SampleSpan.FewestRows)
        {
            throw new HamException($"A window's length must be from {SampleSpan.FewestRows + lost} to the sample's {rows} rows, not {length}.");
        }

        return new ComputedList<WindowRows>(1 + ((rows - length) / step), index =>
        {
            var end = first + length - 1 + (index * step);
            return new WindowRows(rolling ? end - length + 1 : first, end, Math.Min(step, last - end));
        });
    }

    public static PlannedSample Window(SampleEntry entry, MarketData data, WindowRows rows)
    {
        var own = entry with { Name = $"{entry.Name} to {data.DateAt(rows.Last)}", Brief = true };
        return Plain(own, data, SampleSpan.Exactly(rows.First, rows.Last), rows.Further, windowOf: entry.Name);
    }

    /// <summary>The entry with a parameter for each of this sample's groups where the model asks for that.</summary>
    public ModelEntry WithGroups(ModelEntry model) =>
        GroupBinder.Expand(model, IsPanel ? [.. Members.Select(member => member.Group)] : [], [.. data.Groups.Select(group => group.Name)]);

    /// <summary>Why a component that is written for one price cannot serve here; null if it can.</summary>
    public string? RefuseComponent(IComponent component) => component.TakesAnyData || (HasPrice && !IsPanel)
        ? null
        : $"'{component.Name}' is written for one price, and {(HasPrice ? "the data are a panel" : "this is a system of observed series")}";

    /// <summary>Why these rows cannot serve <paramref name="model"/>, with the remedy; null if they can.</summary>
    public string? Refuse(ConfiguredModel model)
    {
        var subject = $"model '{model.Model.Name}'";
        if (model.Parts.IsMarket && !HasPrice)
        {
            return $"{subject} explains a price, and this sample has only the series of a system";
        }

        if (model.Model.NeedsDividend && data.Dividend is null)
        {
            return $"{subject} reads the dividend, and the data has none; name its column with --dividend, or with 'dividend' under 'data' in a study";
        }

        if (model.Model.SeriesNames.FirstOrDefault(name => !data.Series.ContainsKey(name)) is { } missing)
        {
            return $"{subject} reads the series '{missing}', and the data has none; "
                + $"name its column with --series {missing}=COLUMN, or with 'series' under 'data' in a study";
        }

        if (Entry.Settings.OwnLagsOf(model) is not { } lags)
        {
            return null;
        }

        if (LookAhead is not null)
        {
            return $"{subject} takes no alignment that looks ahead; set alignment to stated";
        }

        if (IsPanel && Members.FirstOrDefault(member => member.RowsAfter(lags) < 1) is { } tooShort)
        {
            return $"{subject} needs {lags} earlier rows, which leaves the group '{Names.Clip(tooShort.Group)}' none to fit";
        }

        var rows = Members.Sum(member => member.RowsAfter(lags));
        return rows >= SampleSpan.FewestRows
            ? null
            : $"{subject} needs {lags} earlier rows, which leaves {Math.Max(0, rows)} to fit; shorten its lags, or use longer data";
    }

    /// <summary>
    /// The rows that <paramref name="model"/> is fitted on. One with lags of its own starts at the first row that has them,
    /// and keeps this sample's last row, trends and constants.
    /// </summary>
    /// <exception cref="HamException">The model is refused, or its rows have a fault.</exception>
    public PlannedSample For(ConfiguredModel model)
    {
        if (Refuse(model) is { } refusal)
        {
            throw new HamException($"{char.ToUpperInvariant(refusal[0])}{refusal[1..]}.");
        }

        return Entry.Settings.OwnLagsOf(model) is { } lags ? With(Members.Select(member => member.WithLags(lags, !model.Parts.IsMarket))) : this;
    }

    /// <summary>Every row that has a return, which is the same for every model. A plugin's alignment chooses its rows itself.</summary>
    public PlannedSample AllReturns() => Entry.Settings.Alignment is null ? With(Members.Select(member => member.WithLags(1, isOfSystem: false))) : this;

    /// <summary>The same sample from the earliest row of any of <paramref name="others"/>, so that fits on different rows can be shown together.</summary>
    public PlannedSample Covering(IReadOnlyList<PlannedSample> others)
    {
        var members = Members.Select((member, g) => member.From(others.Aggregate(member.FirstRow, (first, other) => Math.Min(first, other.Members[g].FirstRow))));
        var widened = members.ToList();
        return widened.SequenceEqual(Members) ? this : With(widened);
    }

    /// <summary>A column of the sample without any first return that does not exist, as that of a file's first row does not.</summary>
    public IReadOnlyList<double> WithoutFirstReturns(IReadOnlyList<double> returns)
    {
        var (kept, start) = (returns.ToArray(), 0);
        foreach (var member in Members)
        {
            kept[start] = member.HasFirstReturn ? kept[start] : double.NaN;
            start += member.Length;
        }

        return kept;
    }

    /// <summary>A window's sample continued up to the next window's end; null under an alignment that looks ahead.</summary>
    public Sample? Continue(Sample window) => LookAhead is null ? Members[0].Build(further) with { Calibration = window } : null;

    /// <summary>The rows of <paramref name="sample"/> that are left after each group's burn-in, as results name them.</summary>
    public SampleInfo After(Sample sample, IReadOnlyList<int> burnIns)
    {
        var (left, first) = (0, DateOnly.MaxValue);
        for (var group = 0; group < burnIns.Count; group++)
        {
            var dates = sample.EachGroup[group].Rows.Dates;
            for (var row = Math.Max(0, burnIns[group]); row < dates.Length; row++)
            {
                left++;
                first = dates[row] < first ? dates[row] : first;
            }
        }

        return left > 0 && left < sample.Length ? Info with { From = data.Frequency.Format(first), Observations = left } : Info;
    }

    private static PlannedSample Plain(SampleEntry entry, MarketData data, SampleSpan span, int further = 0, string? windowOf = null) =>
        new(entry, data, [new PlannedSeries(entry, "", data, span)], further, windowOf);

    private PlannedSample With(IEnumerable<PlannedSeries> members) =>
        new(Entry, data, [.. members], further, Info.WindowOf) { FewestInGroup = FewestInGroup };
}
