namespace Ham.Data;

/// <summary>Adds a second file's series to the prices by date, so that no price is paired in silence with a later value.</summary>
internal static class Joiner
{
    /// <summary>Adds the series of <paramref name="second"/> on the dates of <paramref name="first"/>, which ends where either does.</summary>
    public static DatedTable Join(DatedTable first, DatedTable second, Aggregate aggregate, ReadLog log)
    {
        var frequency = first.Frequency;
        if (second.Frequency > frequency)
        {
            throw new HamException($"{first.Source} is {frequency.Name()} and {second.Source} is {second.Frequency.Name()}; add --resample {second.Frequency.Name()}.");
        }

        var role = second.Values.Keys.Single();
        var ahead = LookAhead(first, second, aggregate);
        var isSecondInDoubt = second.Frequency == frequency && second.Meaning == DateMeaning.Doubtful;
        if (ahead is not null && first.Meaning == DateMeaning.Day && !isSecondInDoubt)
        {
            var taken = aggregate == Aggregate.Mean && second.Frequency < frequency ? "the mean over the period up to" : "its last value on or before";
            log.Notes.Add($"{second.Source}: the {role} is {taken} each date of {first.Source}.");
            return ByPeriod(first, AsOf.OnDatesOf(first, second, aggregate), log.Notes);
        }

        if (ahead is var (priceDay, laterDay))
        {
            var doubtful = first.Meaning == DateMeaning.Doubtful ? first : second;
            log.Warnings.Add(new Warning(
                WarningCodes.LookAhead,
                $"The dates of {doubtful.Source} may only name their periods, so the {role} was joined by period: the price dated {priceDay:O} has "
                + $"the value of {laterDay:O}. If these are the days of observation, a lag of it looks ahead; give {second.Source} the prices' dates. "
                + "If they are labels, write each as its period's first day."));
        }

        return ByPeriod(first, Resampler.Resample(second, frequency, aggregate, log.Notes), log.Notes);
    }

    /// <summary>The first price that a join by period would pair with a later day's value, and that day.</summary>
    private static (DateOnly PriceDay, DateOnly LaterDay)? LookAhead(DatedTable first, DatedTable second, Aggregate aggregate)
    {
        var frequency = first.Frequency;
        if (frequency == Frequency.Daily || first.Meaning == DateMeaning.Period)
        {
            return null;
        }

        // A month's last trading day and its last calendar day are two names for one close.
        if (second.Frequency == frequency && DateMeanings.EndTheirPeriods(first.Written, frequency))
        {
            return null;
        }

        var latestUsed = second.Written.GroupBy(day => frequency.PeriodOf(day))
            .ToDictionary(period => period.Key, period => aggregate == Aggregate.First ? period.First() : period.Last());
        foreach (var day in first.Written)
        {
            if (latestUsed.TryGetValue(frequency.PeriodOf(day), out var used) && used > day)
            {
                return (day, used);
            }
        }

        return null;
    }

    private static DatedTable ByPeriod(DatedTable first, DatedTable second, List<string> notes)
    {
        var frequency = first.Frequency;
        var (role, values) = second.Values.Single();
        var byPeriod = new Dictionary<int, double>();
        for (var i = 0; i < values.Length; i++)
        {
            byPeriod[frequency.PeriodOf(second.Dates[i])] = values[i];
        }

        bool IsMatched(DateOnly date) => byPeriod.ContainsKey(frequency.PeriodOf(date));
        var (start, end) = (Array.FindIndex(first.Dates, IsMatched), Array.FindLastIndex(first.Dates, IsMatched));
        if (start < 0)
        {
            throw new HamException($"{first.Source} ({Extent(first)}) and {second.Source} ({Extent(second)}) have no date in common.");
        }

        var joined = first.Slice(start, end);
        notes.AddRange(joined == first ? [] : [$"{second.Source} has the {role} for only {Extent(joined)} of {first.Source}'s {Extent(first)}."]);
        var dates = joined.Dates.DistinctBy(date => frequency.PeriodOf(date)).ToDictionary(date => frequency.PeriodOf(date));
        return joined with
        {
            Values = new(joined.Values) { [role] = [.. joined.Dates.Select(date => byPeriod.GetValueOrDefault(frequency.PeriodOf(date), double.NaN))] },
            Faults =
            [
                .. joined.Faults,
                .. second.Faults.Where(fault => fault.First == fault.Last && dates.ContainsKey(frequency.PeriodOf(fault.First)))
                    .Select(fault => fault with { First = dates[frequency.PeriodOf(fault.First)], Last = dates[frequency.PeriodOf(fault.First)] }),
                .. joined.Dates.Where(date => !IsMatched(date)).Select(date => new RowFault("missing", date, date, () => $"{second.Source} has no {role} for {frequency.Format(date)}.")),
            ],
        };
    }

    private static string Extent(DatedTable table) => $"{table.Frequency.Format(table.Dates[0])} to {table.Frequency.Format(table.Dates[^1])}";
}
