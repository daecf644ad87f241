namespace Ham.Data;

/// <summary>Series by role on common dates, oldest first. Any value that its role cannot have has a fault on its date.</summary>
internal sealed record DatedTable(string Source, Frequency Frequency, DateOnly[] Dates, Dictionary<string, double[]> Values, List<RowFault> Faults)
{
    /// <summary>Each row's day as the file gave it, where <see cref="Dates"/> has the first day of a month or a longer period.</summary>
    public required DateOnly[] Written { get; init; }

    public required DateMeaning Meaning { get; init; }

    /// <summary>The name of the panel's group that it is; null for a plain series.</summary>
    public string? Group { get; init; }

    /// <summary>Rows <paramref name="first"/> to <paramref name="last"/>, and the faults among them.</summary>
    public DatedTable Slice(int first, int last) => first == 0 && last == Dates.Length - 1 ? this : this with
    {
        Dates = Dates[first..(last + 1)],
        Written = Written[first..(last + 1)],
        Values = Values.ToDictionary(series => series.Key, series => series.Value[first..(last + 1)]),
        Faults = Faults.FindAll(fault => fault.First >= Dates[first] && fault.Last <= Dates[last]),
    };
}
