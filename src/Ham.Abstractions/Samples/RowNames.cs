namespace Ham.Abstractions;

/// <summary>How a message names a row.</summary>
public static class RowNames
{
    /// <summary>The row's date or numbered period, and in a panel its group.</summary>
    public static string DayAt(this Sample sample, int row)
    {
        var day = sample.Time.IsNumbered ? $"period {sample.Time.Format(sample.Dates[row])}" : $"{sample.Dates[row]:O}";
        return sample.IsPanel ? $"{day} in group '{sample.Groups.Last(group => group.Start <= row).Name}'" : day;
    }
}
