namespace Ham.Models.Language;

/// <summary>A filter's step for a model with long arrays. It takes one particle at a time, with the elements for its lanes.</summary>
internal sealed class ArrayParticleStep : IParticleStep
{
    private const string Purpose = "particles with arrays";

    /// <summary>The log density comes first among the plan's outputs, and the expected return next.</summary>
    private const int LogDensity = 0;

    private readonly PeriodPlan plan;
    private readonly CellMemory memory;
    private readonly PeriodNumbers numbers;
    private readonly InputColumns columns;
    private readonly (Variable Shock, Cell Cell)[] stepShocks, startShocks;

    public ArrayParticleStep(CompiledModel model, Sample sample)
    {
        static (Variable, Cell)[] Shocks((Node Read, Cell Cell)[] inputs) =>
            [.. inputs.Where(input => input.Read.Variable!.IsShock).Select(input => (input.Read.Variable!, input.Cell))];
        plan = PlanOf(model);
        (memory, numbers, columns) = (new CellMemory(plan.Cells), new PeriodNumbers(model, Purpose, plan, sample), new InputColumns(plan, sample));
        (stepShocks, startShocks) = (Shocks(plan.Inputs), Shocks(plan.StartInputs));
        (BurnIn, OutputNames) = (model.Equations.BurnIn, [.. Shown(model.Equations).Select(output => output.Key)]);
    }

    public int StateCount => (int)plan.StateCount;

    public int BurnIn { get; }

    public IReadOnlyList<string> OutputNames { get; }

    /// <summary>Why a filter cannot take the model; null if it can.</summary>
    public static string? Refuse(CompiledModel model) => PlanOf(model).StateCount is > Limits.ParticleNumbers and var count
        ? $"each particle would carry {count:N0} numbers, over the limit of {Limits.ParticleNumbers:N0}; use simulated moments, or fewer elements"
        : null;

    public void Start(ReadOnlySpan<double> theta, SeriesMatrix state, IShocks shocks)
    {
        numbers.TakeMeans(theta);
        numbers.Load(memory, theta);
        columns.LoadStart(memory);
        for (var particle = 0; particle < state.Length; particle++)
        {
            Draw(startShocks, shocks);
            plan.Begin(memory);
            plan.StoreLane(memory, state, particle);
        }
    }

    public void Step(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix logWeights, IShocks shocks, SeriesMatrix? outputs)
    {
        columns.Load(memory, row);
        for (var particle = 0; particle < logWeights.Length; particle++)
        {
            plan.LoadLane(memory, before, particle);
            Draw(stepShocks, shocks);
            plan.Step.Run(memory);
            logWeights[0][particle] += memory[plan.OutputCells[LogDensity]][0];
            if (outputs is not null)
            {
                plan.Show.Run(memory);
                for (var i = LogDensity + 1; i < plan.OutputCells.Length; i++)
                {
                    outputs[i - 1][particle] = memory[plan.OutputCells[i]][0];
                }
            }

            plan.Age(memory);
            plan.StoreLane(memory, after, particle);
        }
    }

    private static IEnumerable<KeyValuePair<string, Node>> Shown(Equations equations) =>
        equations.Outputs.Concat(equations.Fraction is null ? [] : [new(Words.Fraction, equations.Fraction)]);

    private static PeriodPlan PlanOf(CompiledModel model) => model.Plan(Purpose, () =>
    {
        var observed = model.Equations.Observed;
        Node[] shown = [observed.FittedReturn, .. Shown(model.Equations).Select(output => output.Value)];
        return new PeriodPlan(new PeriodWork([observed.LogDensity!], PeriodPlan.States) { Shown = shown }, model.Width);
    });

    private void Draw((Variable Shock, Cell Cell)[] drawn, IShocks source)
    {
        foreach (var (shock, cell) in drawn)
        {
            PathRunner.Draw(source, shock, memory[cell]);
        }
    }
}
