namespace Ham.Models.Language;

/// <summary>Runs a <see cref="RowPlan"/> on one sample. It allocates only when constructed, and belongs to one thread.</summary>
internal sealed class RowEvaluator
{
    private readonly RowPlan plan;
    private readonly Workspace memory;
    private readonly int rows, width;
    private readonly (Pass Pass, CompiledKernel Run)[] passes;

    /// <summary>On the rows that the means come from, where those are not the sample's own.</summary>
    private readonly RowEvaluator? calibration;

    private (BackwardPass Pass, CompiledKernel Rows, CompiledKernel Numbers)[]? backward;

    /// <param name="random">Draws the shocks, for a plan that has any.</param>
    public RowEvaluator(RowPlan plan, Sample sample, int width, SeededRandom? random = null)
    {
        if (sample.Length <= plan.BurnIn)
        {
            throw new HamException($"the sample is too short: the model spends {plan.BurnIn} rows on burn-in, and there are {sample.Length}; widen the dates");
        }

        (this.plan, this.width, rows) = (plan, width, sample.Length);
        memory = new Workspace(plan.Layout, rows);
        if (!ReferenceEquals(sample.Calibration, sample) && Array.Exists(plan.Passes, pass => pass.Means.Length > 0))
        {
            calibration = new RowEvaluator(plan, sample.Calibration, width, random);
        }

        memory.Registers[plan.CountRegister] = sample.Calibration.Length - plan.BurnIn;
        LoadMasks();
        LoadData(sample, random);
        foreach (var pass in plan.Passes.Where(pass => pass.Stage.IsStatic))
        {
            Run(pass, pass.Kernel.Interpreted());
        }

        passes = [.. plan.Passes.Where(pass => !pass.Stage.IsStatic).Select(pass => (pass, pass.Kernel.Compiled(pass.Stage.IsSequential ? 1 : width)))];
    }

    /// <summary>Whether <see cref="Gradient"/> holds. It does not allow for means that come from other rows.</summary>
    public bool HasGradient => plan.Gradient is not null && calibration is null;

    /// <summary>An output in every row, after <see cref="Evaluate(ReadOnlySpan{double})"/>.</summary>
    public ReadOnlySpan<double> this[int output] => memory[plan.Outputs[output].Variable!][..rows];

    public void Evaluate(ReadOnlySpan<double> theta)
    {
        calibration?.Evaluate(theta);
        theta.CopyTo(memory.Registers);
        foreach (var (pass, kernel) in passes)
        {
            Run(pass, kernel);
        }
    }

    /// <summary>Writes each output's rows after the burn-in to <paramref name="values"/>. An evaluator is used in only one of the two ways.</summary>
    public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix values)
    {
        var isDirect = Fits(values);
        for (var i = 0; i < plan.OutputSlots.Length; i++)
        {
            memory.Point(plan.OutputSlots[i], ref isDirect ? ref values.Start(i) : ref memory[plan.Outputs[i].Variable!][0]);
        }

        Evaluate(theta);
        for (var i = 0; i < plan.OutputSlots.Length; i++)
        {
            if (!isDirect)
            {
                this[i][plan.BurnIn..].CopyTo(values[i]);
            }

            values.Padded(i)[values.Length..].Clear();
        }
    }

    /// <summary>The gradient of Σ weights · outputs over the rows after the burn-in, at the point last evaluated.</summary>
    public void Gradient(SeriesMatrix weights, Span<double> gradient)
    {
        var (derivative, registers) = (plan.Gradient!, memory.Registers);
        backward ??= Compile(derivative);
        Prepare(derivative, weights);
        foreach (var (pass, overRows, overNumbers) in backward)
        {
            memory.Run(overRows, pass.IsSequential ? rows : memory.Length);
            memory.Run(overNumbers, 1);
            foreach (var (adjoint, register) in pass.Margins)
            {
                foreach (ref var share in memory.Margin(adjoint))
                {
                    registers[register] += share;
                    share = 0;
                }
            }
        }

        GC.KeepAlive(weights);
        for (var j = 0; j < gradient.Length; j++)
        {
            gradient[j] = registers[derivative.ParameterRegisters[j]];
        }
    }

    private (BackwardPass, CompiledKernel, CompiledKernel)[] Compile(GradientPlan derivative) =>
        Array.ConvertAll(derivative.Passes, pass => (pass, pass.Rows.Compiled(pass.IsSequential ? 1 : width), pass.Numbers.Compiled(1)));

    private void Prepare(GradientPlan derivative, SeriesMatrix weights)
    {
        var isDirect = Fits(weights);
        for (var i = 0; i < derivative.Weights.Length; i++)
        {
            memory.Point(derivative.WeightSlots[i], ref isDirect ? ref weights.Start(i) : ref memory[derivative.Weights[i]][0]);
            if (!isDirect)
            {
                weights[i].CopyTo(memory[derivative.Weights[i]][plan.BurnIn..]);
            }
        }

        foreach (var accumulator in derivative.Accumulators)
        {
            memory[accumulator].Clear();
        }

        foreach (var register in derivative.Registers)
        {
            memory.Registers[register] = 0;
        }
    }

    /// <summary>Whether kernels can use the caller's memory in place of a copy. They check no bounds.</summary>
    private bool Fits(SeriesMatrix matrix) => plan.BurnIn == 0 && matrix.Length == rows;

    private void Run(Pass pass, CompiledKernel kernel)
    {
        var registers = memory.Registers;
        foreach (var (state, register) in pass.Margins)
        {
            memory.Margin(state).Fill(registers[register]);
        }

        foreach (var register in pass.Sums)
        {
            registers[register] = 0;
        }

        memory.Run(kernel, pass.Stage.IsSequential ? rows : memory.Length);
        for (var i = 0; calibration is not null && i < pass.Means.Length; i++)
        {
            registers[pass.Means[i]] = calibration.memory.Registers[pass.Means[i]];
        }
    }

    private void LoadMasks()
    {
        foreach (var (mask, span) in new[] { (plan.IsRow, ..rows), (plan.IsCounted, plan.BurnIn..rows), (plan.IsFirst, ..1) })
        {
            if (plan.Layout.Margins.ContainsKey(mask))
            {
                memory[mask][span].Fill(1);
            }
        }
    }

    private void LoadData(Sample sample, SeededRandom? random)
    {
        var data = new DataColumns(sample, plan.Columns.Values.Select(variable => plan.Layout.Margins[variable]).DefaultIfEmpty(0).Max());
        foreach (var (column, variable) in plan.Columns)
        {
            var margin = plan.Layout.Margins[variable];
            var values = memory.Rows(variable, -margin, margin + memory.Length);
            for (var i = 0; i < values.Length; i++)
            {
                // The padding repeats the last row, which keeps it as well-behaved as the data.
                values[i] = column.Variable.Kind switch
                {
                    VariableKind.NormalShock => random!.NextNormal(),
                    VariableKind.UniformShock => random!.NextUniform(),
                    _ => data.At(column, Math.Min(i - margin, rows - 1)),
                };
            }
        }
    }
}
