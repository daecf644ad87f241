namespace Ham.Models.Language;

/// <summary>The memory of a <see cref="RowPlan"/> for one time series, and its passes. It looks nothing up once it is built.</summary>
internal sealed class GroupRows
{
    private readonly RowPlan plan;
    private readonly Workspace memory;
    private readonly Region[] outputs, weights, accumulators;
    private readonly (Region Margin, int Register)[][] margins, adjointMargins;
    private readonly SettlingPass?[] settling;

    /// <param name="random">Draws the shocks, for a plan that has any.</param>
    public GroupRows(RowPlan plan, SampleGroup group, SeededRandom? random)
    {
        (this.plan, Length) = (plan, group.Rows.Length);
        if (Length <= plan.BurnIn)
        {
            var subject = group.Name == "" ? "the sample" : $"group '{group.Name}'";
            throw new HamException($"{subject} is too short: the model spends {plan.BurnIn} rows on burn-in, and there are {Length}; widen the dates");
        }

        memory = new Workspace(plan.Layout, Length);
        (Region, int)[] Locate(StateMargin[] states) => Array.ConvertAll(states, state => (memory.MarginOf(state.State), state.Register));
        outputs = [.. plan.Outputs.Select(output => memory.RegionOf(output.Variable!))];
        margins = Array.ConvertAll(plan.Passes, pass => Locate(pass.Margins));
        weights = Array.ConvertAll(plan.Gradient?.Weights ?? [], memory.RegionOf);
        accumulators = Array.ConvertAll(plan.Gradient?.Accumulators ?? [], memory.RegionOf);
        adjointMargins = Array.ConvertAll(plan.Gradient?.Passes ?? [], pass => Locate(pass.Margins));
        settling = [.. plan.Passes.Select(Settle)];
        LoadMasks();
        LoadData(group.Rows, random);
    }

    public int Length { get; }

    /// <summary>The rows after the burn-in.</summary>
    public int Counted => Length - plan.BurnIn;

    /// <summary>The group's own parameters come first.</summary>
    public double[] Registers => memory.Registers;

    public Span<double> this[Region region] => memory[region];

    public Region RegionOf(Variable variable) => memory.RegionOf(variable);

    public ReadOnlySpan<double> Output(int output) => memory[outputs[output]][..Length];

    /// <summary>Has the kernels write to the caller's memory or, given none, to the group's own.</summary>
    public void WriteTo(SeriesMatrix? values) => Point(plan.OutputSlots, outputs, values);

    /// <summary>Has the kernels read their weights in the caller's memory or, given none, in the group's own.</summary>
    public void ReadWeightsIn(SeriesMatrix? given) => Point(plan.Gradient!.WeightSlots, weights, given);

    /// <summary>Takes the weights of the counted rows, which begin at <paramref name="first"/> in each series.</summary>
    public void CopyWeights(SeriesMatrix given, int first)
    {
        for (var i = 0; i < weights.Length; i++)
        {
            given[i].Slice(first, Counted).CopyTo(memory[weights[i]][plan.BurnIn..]);
        }
    }

    public void Forward(int place, CompiledKernel kernel)
    {
        var (pass, registers) = (plan.Passes[place], Registers);
        foreach (var (margin, register) in margins[place])
        {
            memory[margin].Fill(registers[register]);
        }

        foreach (var register in pass.Sums)
        {
            registers[register] = 0;
        }

        if (settling[place] is { } loop)
        {
            loop.Forward(kernel);
        }
        else
        {
            memory.Run(kernel, pass.Stage.IsSequential ? Length : memory.Length);
        }
    }

    public void ClearAdjoints()
    {
        foreach (var accumulator in accumulators)
        {
            memory[accumulator].Clear();
        }

        var registers = Registers;
        foreach (var register in plan.Gradient!.Registers)
        {
            registers[register] = 0;
        }
    }

    public void Backward(int place, CompiledKernel overRows, CompiledKernel overNumbers)
    {
        if (settling[^(place + 1)] is { } loop)
        {
            loop.Backward(overRows);
        }
        else
        {
            memory.Run(overRows, plan.Gradient!.Passes[place].IsSequential ? Length : memory.Length);
        }

        memory.Run(overNumbers, 1);
        foreach (var (margin, register) in adjointMargins[place])
        {
            foreach (ref var share in memory[margin])
            {
                Registers[register] += share;
                share = 0;
            }
        }
    }

    /// <summary>The backward passes are the forward ones in reverse, without the static ones that come first.</summary>
    private SettlingPass? Settle(Pass pass, int place)
    {
        if (pass.Settling is null)
        {
            return null;
        }

        var adjoints = plan.Gradient?.Passes.ElementAtOrDefault(plan.Passes.Length - 1 - place)?.Adjoints ?? [];
        return new(memory, Length, Array.ConvertAll(pass.Settling, memory.RegionOf), Array.ConvertAll(adjoints, memory.RegionOf));
    }

    private void Point(int[] slots, Region[] own, SeriesMatrix? outside)
    {
        for (var i = 0; i < slots.Length; i++)
        {
            memory.Point(slots[i], ref outside is null ? ref memory[own[i]][0] : ref outside.Start(i));
        }
    }

    private void LoadMasks()
    {
        foreach (var (mask, span) in new[] { (plan.IsRow, ..Length), (plan.IsCounted, plan.BurnIn..Length), (plan.IsFirst, ..1) })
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
            if (!column.Variable.IsShock)
            {
                data.Fill(column, -margin, values);
                continue;
            }

            foreach (ref var value in values)
            {
                value = column.Variable.Kind == VariableKind.NormalShock ? random!.NextNormal() : random!.NextUniform();
            }
        }
    }
}
