using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Ham.Models.Language;

/// <summary>
/// A plan's means over the rows that other samples are calibrated on. All the groups of a panel share it, so that they
/// pay for one pass over the panel between them. Any number of threads may use it.
/// </summary>
internal sealed class CalibratedMeans
{
    private static readonly ConditionalWeakTable<Sample, ConditionalWeakTable<RowPlan, CalibratedMeans>> Known = [];

    private readonly RowPlan plan;
    private readonly Func<RowEvaluator> create;
    private readonly GroupParameters layout;
    private readonly int groups;
    private readonly double[] ofData;

    /// <summary>A thread gets back the one that it put in, which is most often at the point that it wants.</summary>
    private readonly ConcurrentBag<Evaluation> idle = [];

    private CalibratedMeans(RowPlan plan, Sample calibration, int width, SeededRandom? random)
    {
        (this.plan, create, groups) = (plan, () => new RowEvaluator(plan, calibration, width, random), calibration.EachGroup.Count);
        layout = new GroupParameters(plan.Parameters, groups);
        var first = create();
        ofData = first.Registers.ToArray();
        if (plan.HasMovingMeans)
        {
            idle.Add(new Evaluation(first, layout.Count));
        }
    }

    /// <summary>Registers that hold the means of the data alone.</summary>
    public ReadOnlySpan<double> OfData => ofData;

    public static CalibratedMeans Of(RowPlan plan, Sample calibration, int width, SeededRandom? random)
    {
        CalibratedMeans Create(RowPlan _) => new(plan, calibration, width, random);
        return random is null ? Known.GetOrCreateValue(calibration).GetValue(plan, Create) : Create(plan);
    }

    /// <summary>Writes registers that hold every mean at <paramref name="theta"/>: the panel's parameters, or one group's.</summary>
    public void At(ReadOnlySpan<double> theta, GroupParameters callers, Span<double> registers)
    {
        var evaluation = idle.TryTake(out var spare) ? spare : new Evaluation(create(), layout.Count);
        if (callers.Count == layout.Count)
        {
            theta.CopyTo(evaluation.Wanted);
        }
        else
        {
            GiveToAllGroups(theta, callers, evaluation.Wanted);
        }

        evaluation.Registers().CopyTo(registers);
        idle.Add(evaluation);
    }

    private void GiveToAllGroups(ReadOnlySpan<double> theta, GroupParameters callers, Span<double> panel)
    {
        if (plan.OwnInMeans is [var own, ..])
        {
            throw new HamException(
                $"A mean or sd of the model holds '{own}', which is by group, so one group cannot be filtered or simulated without the others. "
                + $"Take '{own}' out of it.");
        }

        for (var j = 0; j < plan.Parameters.Count; j++)
        {
            var parameter = plan.Parameters[j];
            panel.Slice(layout.PlaceOf(j, 0), parameter.ByGroup ? groups : 1).Fill(parameter.ByGroup ? parameter.Typical : theta[callers.PlaceOf(j, 0)]);
        }
    }

    private sealed class Evaluation(RowEvaluator rows, int parameters)
    {
        private readonly double[] evaluated = new double[parameters];
        private bool hasRun;

        public double[] Wanted { get; } = new double[parameters];

        public ReadOnlySpan<double> Registers()
        {
            if (!hasRun || !Wanted.AsSpan().SequenceEqual(evaluated))
            {
                rows.Evaluate(Wanted);
                Wanted.CopyTo(evaluated, 0);
                hasRun = true;
            }

            return rows.Registers;
        }
    }
}
