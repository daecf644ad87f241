namespace Ham.Diagnostics.TimeSeries;

/// <summary>A diagnostic that runs a fit's model as a process, and the options that they share.</summary>
internal abstract class ProcessDiagnostic : IFitDiagnostic
{
    private const string GroupColumn = "group";

    public abstract string Name { get; }

    public abstract string Description { get; }

    public abstract IReadOnlyList<OptionSpec> Options { get; }

    public bool TakesAnyData => true;

    protected static OptionSpec Level { get; } = OptionSpec.Number("level", 0.9, 0.5, 0.999, "The band's coverage");

    protected static OptionSpec Parameters { get; } =
        OptionSpec.Choice("parameters", ["draw", "fixed"], "Whether to draw the parameters, from the posterior or the estimate's law, or to hold them");

    public string? Refuse(EstimationProblem problem, OptionValues options)
    {
        var reasons = problem.Sample.EachGroup.Select(group => problem.Model.Parts.Process.WhyNot(group.Rows));
        return reasons.FirstOrDefault(reason => reason is not null) ?? Refuse(new Subject(problem.Model, problem.Sample), options);
    }

    public Findings Run(Fit fit, OptionValues options, WorkContext context) =>
        Run(new Subject(fit.Problem.Model, fit.Problem.Sample), fit, options, context);

    protected static OptionSpec Horizon(int periods) => OptionSpec.Count("horizon", periods, 1, 1000, "The number of periods ahead");

    protected static OptionSpec Paths(int paths, string description) => OptionSpec.Count("paths", paths, 2, 1_000_000, description);

    protected static OptionSpec Particles(int particles) =>
        OptionSpec.Count("particles", particles, 16, 1_000_000, "For hidden variables that no Kalman filter takes: the particles of each filter");

    protected static string Percent(double share) => $"{100 * share:0.#}%";

    /// <summary>Four digits, and no exponent for a number of an everyday size.</summary>
    protected static string Round(double value) => Math.Abs(value) is >= 1e4 and < 1e12 ? $"{value:F0}" : $"{value:G4}";

    /// <summary>The groups' rows in one table of the diagnostic's name. A panel's has the group in a column before the others.</summary>
    protected Table Stack(Subject subject, string title, string[] columns, IEnumerable<IEnumerable<Cell[]>> rowsByGroup)
    {
        var rows = subject.Groups.Zip(rowsByGroup).SelectMany(group => group.Second.Select(row => subject.IsPanel ? [group.First.Name, .. row] : row));
        return new(Name, title, subject.IsPanel ? [GroupColumn, .. columns] : columns, [.. rows]);
    }

    /// <summary>A figure over time for each of the first series. It has a plot for each group, or with only one for each element of an output.</summary>
    /// <param name="title">The caption, given what the figure shows.</param>
    /// <param name="layers">The layers, given the group and the series.</param>
    protected List<Figure> OverTime(Subject subject, int series, Func<string, string> title, Func<int, int, Layer[]> layers)
    {
        var isNumbered = subject.Groups[0].Rows.Time.IsNumbered;
        Figure Draw(string name, IEnumerable<(string, Layer[])> plots) => new($"{Name}-{name}", title(name), Plots.Gather(plots))
        {
            XAxis = isNumbered ? AxisKind.Linear : AxisKind.Date,
            XLabel = isNumbered ? "period" : null,
            YLabel = name,
        };

        var names = subject.Series.Take(series);
        if (subject.Groups.Count > 1)
        {
            return [.. names.Select((name, i) => Draw(name, subject.Groups.Select((group, g) => (group.Name, layers(g, i)))))];
        }

        var plots = names.Select((name, i) => (Name: name, Layers: layers(0, i)));
        return [.. plots.GroupBy(plot => IndexedOutputs.OutputOf(plot.Name)).Select(output => Draw(output.Key, output))];
    }

    protected abstract string? Refuse(Subject subject, OptionValues options);

    protected abstract Findings Run(Subject subject, Fit fit, OptionValues options, WorkContext context);
}
