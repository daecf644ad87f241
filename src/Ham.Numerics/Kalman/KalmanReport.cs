using Ham.Abstractions;

namespace Ham.Numerics;

/// <summary>What an estimator reports of the Kalman filter at its estimate: the paths, the forecasts, and any fault.</summary>
internal static class KalmanReport
{
    public static Estimate AddTo(Estimate estimate, ConfiguredModel model, Sample sample, Func<IReadOnlyList<double>>? firstPoint)
    {
        var isOk = estimate.Status == FitStatus.Ok;
        if ((isOk ? estimate.Values : firstPoint?.Invoke()) is not { } theta)
        {
            return estimate;
        }

        var groups = Run(model, sample, theta);
        if (groups.Find(group => group.Fault is not null) is { Fault: { } fault } stopped)
        {
            var point = string.Concat(model.Parameters.Select((parameter, j) => $", {(j == 0 ? "at " : "")}{parameter.Name} = {theta[j]:G4}"));
            var where = sample.DayAt(stopped.Group.Start + fault.Row) + point;
            return new Estimate { Status = FitStatus.Failed, Reason = $"The Kalman filter failed on {where}. {fault.Cause}" };
        }

        if (!isOk)
        {
            return estimate;
        }

        var space = groups[0].Space;
        var paths = space.OutputNames.Index().ToDictionary(output => output.Item, output => Join(groups.ConvertAll(group => group.Paths[output.Index])));
        var fitted = Fitted(groups);
        var returns = model.Parts.IsMarket ? fitted[0].Expected : [.. Enumerable.Repeat(double.NaN, sample.Length)];
        var series = new FittedSeries(space.BurnIn, returns, null, null)
        {
            Outputs = paths.ToDictionary(path => path.Key, path => path.Value.Filtered.Mean),
            Equations = model.Parts.IsMarket ? [] : fitted,
        };
        return estimate with { Paths = paths, Series = series };
    }

    /// <summary>A market's expected return in each row, given the rows before.</summary>
    public static double[] Forecast(ConfiguredModel model, Sample sample, IReadOnlyList<double> theta)
    {
        var forecast = new double[sample.Length];
        foreach (var (group, space, own) in Groups(model, sample, theta))
        {
            var filter = new KalmanFilter(space);
            filter.Start(own);
            for (var row = 0; row < group.Rows.Length; row++)
            {
                filter.Step(row);
                forecast[group.Start + row] = space.Fitted(0, filter.Predicted, filter.Matrices).Expected;
            }
        }

        return forecast;
    }

    private static IEnumerable<(SampleGroup Group, IStateSpace Space, double[] Theta)> Groups(
        ConfiguredModel model, Sample sample, IReadOnlyList<double> theta)
    {
        var (layout, all) = (GroupParameters.Of(model.AllParameters, sample), model.Expand([.. theta]));
        return sample.EachGroup.Select((group, g) => (group, model.Parts.StateSpace.Create(group.Rows), layout.Select(all, g)));
    }

    private static List<GroupRun> Run(ConfiguredModel model, Sample sample, IReadOnlyList<double> theta) =>
    [
        .. Groups(model, sample, theta).Select(one =>
        {
            var smoother = new KalmanSmoother(one.Space, one.Group.Rows.Length, one.Theta);
            var (paths, fitted) = smoother.Fault is null ? smoother.Summarise() : ([], []);
            return new GroupRun(one.Group, one.Space, smoother.Fault, paths, fitted);
        }),
    ];

    private static FittedEquation[] Fitted(List<GroupRun> groups) =>
    [
        .. groups[0].Fitted.Select((equation, i) =>
            new FittedEquation(equation.Name, Join(groups, group => group.Fitted[i].Actual), Join(groups, group => group.Fitted[i].Expected))),
    ];

    private static HiddenPath Join(List<HiddenPath> groups) =>
        new(Join(groups.ConvertAll(group => group.Filtered)), Join(groups.ConvertAll(group => group.Smoothed!)));

    private static PathBand Join(List<PathBand> groups) =>
        new(Join(groups, band => band.Mean), Join(groups, band => band.Sd), Join(groups, band => band.Lower), Join(groups, band => band.Upper));

    private static IReadOnlyList<double> Join<T>(List<T> groups, Func<T, IReadOnlyList<double>> series) =>
        groups is [var only] ? series(only) : [.. groups.SelectMany(series)];

    private sealed record GroupRun(SampleGroup Group, IStateSpace Space, KalmanFault? Fault, IReadOnlyList<HiddenPath> Paths, IReadOnlyList<FittedEquation> Fitted);
}
