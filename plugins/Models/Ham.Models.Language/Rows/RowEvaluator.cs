namespace Ham.Models.Language;

/// <summary>
/// Runs a <see cref="RowPlan"/> on one sample. A panel's groups take each pass in turn, and pool their means before the next;
/// its <c>theta</c> is laid out by <see cref="GroupParameters"/>. It allocates only when constructed, and belongs to one thread.
/// </summary>
internal sealed class RowEvaluator : IRows
{
    private readonly RowPlan plan;
    private readonly GroupRows[] groups;
    private readonly GroupParameters layout;
    private readonly int width;
    private readonly (int Place, CompiledKernel Run)[] passes;

    /// <summary>On the rows that the means come from, where those are not the sample's own.</summary>
    private readonly CalibratedMeans? calibration;
    private readonly double[] calibrated = [];

    private (CompiledKernel Rows, CompiledKernel Numbers)[]? backward;
    private double[][]? joined;
    private bool isJoined;

    /// <param name="random">Draws the shocks, for a plan that has any.</param>
    public RowEvaluator(RowPlan plan, Sample sample, int width, SeededRandom? random = null)
    {
        (this.plan, this.width) = (plan, width);
        if (!ReferenceEquals(sample.Calibration, sample) && Array.Exists(plan.Passes, pass => pass.Means.Length > 0))
        {
            calibration = CalibratedMeans.Of(plan, sample.Calibration, width, random);
            calibrated = calibration.OfData.ToArray();
        }

        groups = [.. sample.EachGroup.Select(group => new GroupRows(plan, group, random))];
        layout = new GroupParameters(plan.Parameters, groups.Length);
        Share(plan.CountRegister, sample.Calibration.CountedRows(plan.BurnIn));
        var isStatic = plan.Passes.Index().ToLookup(pass => pass.Item.Stage.IsStatic);
        foreach (var (place, pass) in isStatic[true])
        {
            Forward(place, pass.Kernel.Interpreted());
        }

        passes = [.. isStatic[false].Select(pass => (pass.Index, pass.Item.Kernel.Compiled(pass.Item.Stage.IsSequential ? 1 : width)))];
    }

    public GroupParameters Parameters => layout;

    /// <summary>Whether <see cref="Gradient"/> holds. It does not allow for means of parameters that come from other rows.</summary>
    public bool HasGradient => plan.Gradient is not null && (calibration is null || !plan.HasMovingMeans);

    public IReadOnlyList<GroupRows> Groups => groups;

    /// <summary>The first group's registers, whose means are those of all.</summary>
    public ReadOnlySpan<double> Registers => groups[0].Registers;

    /// <summary>An output in every row, after <see cref="Evaluate(ReadOnlySpan{double})"/>.</summary>
    public ReadOnlySpan<double> this[int output] => groups is [var only] ? only.Output(output) : Joined()[output];

    public void Evaluate(ReadOnlySpan<double> theta)
    {
        if (plan.HasMovingMeans)
        {
            calibration?.At(theta, layout, calibrated);
        }

        for (var g = 0; g < groups.Length; g++)
        {
            layout.Select(theta, g, groups[g].Registers);
        }

        foreach (var (place, kernel) in passes)
        {
            Forward(place, kernel);
        }

        isJoined = false;
    }

    /// <summary>Writes each output's rows after the burn-in to <paramref name="values"/>. An evaluator is used in only one of the two ways.</summary>
    public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix values)
    {
        var isDirect = Fits(values);
        groups[0].WriteTo(isDirect ? values : null);
        Evaluate(theta);
        for (var i = 0; i < plan.OutputSlots.Length; i++)
        {
            for (int g = 0, first = 0; !isDirect && g < groups.Length; first += groups[g++].Counted)
            {
                groups[g].Output(i)[plan.BurnIn..].CopyTo(values[i][first..]);
            }

            values.Padded(i)[values.Length..].Clear();
        }
    }

    /// <summary>The gradient of Σ weights · outputs over the rows after the burn-in, at the point last evaluated.</summary>
    public void Gradient(SeriesMatrix weights, Span<double> gradient)
    {
        var derivative = plan.Gradient!;
        backward ??= Compile(derivative);
        Prepare(weights);
        for (var place = 0; place < backward.Length; place++)
        {
            // Every group has used a mean, so each group's rows answer for all those uses.
            Pool(derivative.Passes[place].MeanAdjoints);
            foreach (var group in groups)
            {
                group.Backward(place, backward[place].Rows, backward[place].Numbers);
            }
        }

        GC.KeepAlive(weights);
        gradient.Clear();
        for (var g = 0; g < groups.Length; g++)
        {
            var registers = groups[g].Registers;
            for (var j = 0; j < derivative.ParameterRegisters.Length; j++)
            {
                gradient[layout.PlaceOf(j, g)] += registers[derivative.ParameterRegisters[j]];
            }
        }
    }

    private (CompiledKernel, CompiledKernel)[] Compile(GradientPlan derivative) =>
        Array.ConvertAll(derivative.Passes, pass => (pass.Rows.Compiled(pass.IsSequential ? 1 : width), pass.Numbers.Compiled(1)));

    private void Prepare(SeriesMatrix weights)
    {
        var isDirect = Fits(weights);
        groups[0].ReadWeightsIn(isDirect ? weights : null);
        for (int g = 0, first = 0; g < groups.Length; first += groups[g++].Counted)
        {
            groups[g].ClearAdjoints();
            if (!isDirect)
            {
                groups[g].CopyWeights(weights, first);
            }
        }
    }

    /// <summary>Whether kernels can use the caller's memory in place of a copy. They check no bounds.</summary>
    private bool Fits(SeriesMatrix matrix) => groups.Length == 1 && plan.BurnIn == 0 && matrix.Length == groups[0].Length;

    private void Forward(int place, CompiledKernel kernel)
    {
        foreach (var group in groups)
        {
            group.Forward(place, kernel);
        }

        var means = plan.Passes[place].Means;
        if (calibration is null)
        {
            Pool(means);
            return;
        }

        foreach (var register in means)
        {
            Share(register, calibrated[register]);
        }
    }

    /// <summary>Gives every group the sums over all groups.</summary>
    private void Pool(int[] registers)
    {
        foreach (var register in registers)
        {
            double sum = 0;
            foreach (var group in groups)
            {
                sum += group.Registers[register];
            }

            Share(register, sum);
        }
    }

    private void Share(int register, double value)
    {
        foreach (var group in groups)
        {
            group.Registers[register] = value;
        }
    }

    private double[][] Joined()
    {
        joined ??= [.. plan.Outputs.Select(_ => new double[groups.Sum(group => group.Length)])];
        for (var i = 0; !isJoined && i < joined.Length; i++)
        {
            for (int g = 0, first = 0; g < groups.Length; first += groups[g++].Length)
            {
                groups[g].Output(i).CopyTo(joined[i].AsSpan(first));
            }
        }

        isJoined = true;
        return joined;
    }
}
