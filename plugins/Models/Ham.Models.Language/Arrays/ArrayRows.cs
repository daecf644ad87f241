namespace Ham.Models.Language;

/// <summary>
/// Series that need long arrays, down a sample one period at a time. Only the gradient keeps the states of every row:
/// it goes forward once to record them, and then back, computing each period again.
/// </summary>
internal sealed class ArrayRows : IRows
{
    private readonly PeriodPlan plan;
    private readonly PeriodGradient? derivative;
    private readonly CellMemory memory;
    private readonly PeriodNumbers numbers;
    private readonly GroupParameters layout;
    private readonly GroupData[] groups;
    private readonly double[][] outputs;
    private readonly double[] point, own;
    private readonly int burnIn;
    private double[][]? record;

    public ArrayRows(CompiledModel model, string purpose, Func<IEnumerable<Node>> series, Sample sample, bool withGradient)
    {
        burnIn = model.Equations.BurnIn;
        if (sample.CountedLengths(burnIn).Min() <= 0)
        {
            throw new HamException($"the sample is too short: the model spends {burnIn} rows on burn-in; widen the dates");
        }

        (plan, derivative) = model.Plan($"arrays of {purpose}", () => Plans.Of([.. series()], withGradient, model.Width));
        (memory, numbers) = (new CellMemory(plan.Cells), new PeriodNumbers(model, purpose, plan, sample, withGradient));
        groups = [.. sample.EachGroup.Select(group => new GroupData(group, new InputColumns(plan, group.Rows)))];
        layout = new GroupParameters(model.Parameters, groups.Length);
        (point, own) = (new double[layout.Count], new double[model.Parameters.Count]);
        outputs = [.. plan.Outputs.Select(_ => new double[sample.Length])];
        var recorded = (groups.Max(group => group.Length) + 1) * plan.Carried.Sum(carried => (long)carried.Lags[0].Length);
        HasGradient = derivative is not null && recorded <= Limits.Workspace && Array.TrueForAll(numbers.Means, mean => mean?.HasGradient != false);
    }

    public GroupParameters Parameters => layout;

    public bool HasGradient { get; }

    public ReadOnlySpan<double> this[int output] => outputs[output];

    public static bool IsNeededFor(Node series) => Dependencies.Of([series]).Any(node => node.CrossesElements);

    public void Evaluate(ReadOnlySpan<double> theta)
    {
        theta.CopyTo(point);
        numbers.TakeMeans(theta);
        for (var g = 0; g < groups.Length; g++)
        {
            Forward(g, isRecorded: false);
        }
    }

    public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix values)
    {
        Evaluate(theta);
        for (var i = 0; i < outputs.Length; i++)
        {
            for (int g = 0, first = 0; g < groups.Length; first += groups[g++].Length - burnIn)
            {
                outputs[i].AsSpan(groups[g].Start + burnIn, groups[g].Length - burnIn).CopyTo(values[i][first..]);
            }

            values.Padded(i)[values.Length..].Clear();
        }
    }

    public void Gradient(SeriesMatrix weights, Span<double> gradient)
    {
        record ??= Array.ConvertAll(plan.Carried, carried => new double[(groups.Max(group => group.Length) + 1) * carried.Lags[0].Length]);
        var ofMeans = new double[plan.Numbers.Length];
        gradient.Clear();
        for (int g = 0, first = 0; g < groups.Length; first += groups[g++].Length - burnIn)
        {
            Forward(g, isRecorded: true);
            Backward(groups[g], weights, first);
            foreach (var (i, (read, _)) in plan.Numbers.Index())
            {
                ref var total = ref read.Op == Op.Parameter ? ref gradient[layout.PlaceOf(read.Index, g)] : ref ofMeans[i];
                total += memory[derivative!.NumberAdjoints[i]][0];
            }
        }

        for (var i = 0; i < ofMeans.Length; i++)
        {
            if (derivative!.IsActive(plan.Numbers[i].Read))
            {
                numbers.Means[i]?.AddGradient(ofMeans[i], gradient);
            }
        }
    }

    private void Forward(int g, bool isRecorded)
    {
        var group = groups[g];
        layout.Select(point, g, own);
        numbers.Load(memory, own);
        group.Columns.LoadStart(memory);
        plan.Begin(memory);
        for (var row = 0; row < group.Length; row++)
        {
            for (var i = 0; isRecorded && i < plan.Carried.Length; i++)
            {
                memory[plan.Carried[i].Lags[1]].CopyTo(Recorded(i, row));
            }

            group.Columns.Load(memory, row);
            plan.Step.Run(memory);
            plan.Age(memory);
            for (var i = 0; i < outputs.Length; i++)
            {
                outputs[i][group.Start + row] = memory[plan.OutputCells[i]][0];
            }
        }
    }

    /// <param name="first">The group's first place among the weights.</param>
    private void Backward(GroupData group, SeriesMatrix weights, int first)
    {
        derivative!.Clear(memory);
        for (var row = group.Length - 1; row >= 0; row--)
        {
            for (var i = 0; i < plan.Carried.Length; i++)
            {
                for (var lag = 1; lag < plan.Carried[i].Lags.Length; lag++)
                {
                    Recorded(i, Math.Max(0, row + 1 - lag)).CopyTo(memory[plan.Carried[i].Lags[lag]]);
                }
            }

            for (var i = 0; i < outputs.Length; i++)
            {
                memory[derivative.Weights[i]][0] = row < burnIn ? 0 : weights[i][first + row - burnIn];
            }

            group.Columns.Load(memory, row);
            derivative.StepBack(memory);
        }

        group.Columns.LoadStart(memory);
        derivative.Finish(memory);
    }

    /// <summary>A carried variable's value in the period before a row.</summary>
    private Span<double> Recorded(int carried, int row)
    {
        var length = plan.Carried[carried].Lags[0].Length;
        return record![carried].AsSpan(row * length, length);
    }

    private sealed record GroupData(SampleGroup Group, InputColumns Columns)
    {
        public int Start => Group.Start;

        public int Length => Group.Rows.Length;
    }

    private sealed record Plans(PeriodPlan Forward, PeriodGradient? Backward)
    {
        public static Plans Of(Node[] series, bool withGradient, int width)
        {
            var forward = new PeriodPlan(new PeriodWork(series, PeriodPlan.States), width);
            return new(forward, withGradient ? new PeriodGradient(forward, width) : null);
        }
    }
}
