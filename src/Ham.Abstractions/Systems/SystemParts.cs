using System.Runtime.CompilerServices;

namespace Ham.Abstractions;

/// <summary>Makes the parts of a <see cref="SystemModel"/>.</summary>
internal sealed class SystemParts(SystemModel model)
{
    /// <summary>By calibration, so that a panel's moments are chosen once and not again for each group.</summary>
    private readonly ConditionalWeakTable<Sample, int[]> chosenMoments = [];

    public ModelParts Create()
    {
        var (names, outside) = (model.SeriesNames, model.Outside);
        if (model.Observed.Count == 0 || names.Distinct().Count() < names.Count || model.Lags < 0 || model.StateCount < 0)
        {
            throw new HamException($"Model '{model.Name}' must observe a series, list each series once, and have no negative Lags or StateCount.");
        }

        var parts = new ModelParts
        {
            Observed = model.Observed,
            Lags = _ => model.Lags,
            Fitted = OfRows<IReturnFunction>(sample => new SystemRows(model, sample)),
            Errors = OfRows<IMomentFunction>(sample => new SystemErrors(model, new SystemRows(model, sample))),
            Moments = OfRows<IMomentFunction>(Moments),
            LogDensity = OfRows<IMomentFunction>(sample => new SystemDensity(new SystemRows(model, sample), model.Parameters)),
            Process = new((sample, lanes) => new SystemProcess(model, sample, lanes)),
            NeedOfData = () => outside.Count == 0 ? null : $"it reads the series {string.Join(" and ", outside)}, which a simulation replays from the data",
        };
        return ProcessParts.Complete(parts, outside, lanes: 1);
    }

    private SystemMoments Moments(Sample sample)
    {
        var chosen = chosenMoments.GetValue(sample.Calibration, calibration => SystemMoments.Choose(model, calibration));
        return new SystemMoments(model, new SystemRows(model, sample), chosen);
    }

    private Part<Func<Sample, T>> OfRows<T>(Func<Sample, T> create) => new(create) { RefuseData = RefuseGaps };

    private string? RefuseGaps(Sample sample)
    {
        foreach (var group in sample.EachGroup)
        {
            try
            {
                new SystemRows(model, group.Rows).Run([.. model.Parameters.Select(parameter => parameter.Typical)]);
            }
            catch (MissingCellException gap)
            {
                return sample.IsPanel ? $"in group '{group.Name}', {gap.Message}" : gap.Message;
            }
        }

        return null;
    }
}
