namespace Ham.Models.Language;

/// <summary>
/// The summed log density and its gradient in one loop, for a model in which the parameters carry nothing from row to row.
/// All groups' rows are then one series, in which a parameter by group is a column.
/// </summary>
internal sealed class FlatDensity : IShockDensity
{
    private const string Purpose = "the summed density";

    private readonly FlatPlan plan;
    private readonly Workspace memory;
    private readonly CompiledKernel kernel;
    private readonly GroupParameters layout;
    private readonly int[] lengths;
    private readonly (int Parameter, Region Values, Region Slopes)[] byGroup;

    public FlatDensity(CompiledModel model, Sample sample)
    {
        var burnIn = model.Equations.BurnIn;
        plan = model.Plan(Purpose, () => new FlatPlan(model));
        lengths = [.. sample.CountedLengths(burnIn)];
        (memory, kernel) = (new Workspace(plan.Layout, lengths.Sum()), plan.Kernel.Compiled(model.Width));
        layout = new GroupParameters(model.Parameters, lengths.Length);
        byGroup = Array.ConvertAll(plan.ByGroup, own => (own.Parameter, memory.RegionOf(own.Values), memory.RegionOf(own.Slopes)));
        memory[plan.IsRow][..lengths.Sum()].Fill(1);

        var given = model.Rows($"the data of {Purpose}", () => plan.Given.Keys, sample);
        given.Evaluate(new double[layout.Count]);
        foreach (var (i, column) in plan.Given.Values.Index())
        {
            sample.CopyCounted(burnIn, given[i], memory[column][..lengths.Sum()]);
        }
    }

    public int ShockCount => 0;

    /// <summary>Why the rows cannot be taken as one flat series; null if they can.</summary>
    public static string? Refuse(CompiledModel model)
    {
        var equations = model.Equations;
        if (equations.HasArrays || equations.Hidden.Count > 0 || equations.Observed.Latent.Count > 0)
        {
            return "the model has long arrays or hidden variables";
        }

        var acrossRows = Dependencies.Of([equations.Observed.LogDensity!]).Where(node => node.IsState || node.IsAggregate);
        return Dependencies.Of(acrossRows).Any(node => node.Op == Op.Parameter) ? "a state or a mean holds a parameter" : null;
    }

    public double Evaluate(ReadOnlySpan<double> theta, ReadOnlySpan<double> shocks, Span<double> byTheta, Span<double> byShock)
    {
        var registers = memory.Registers;
        foreach (var (parameter, sum) in plan.Common)
        {
            (registers[parameter], registers[sum]) = (theta[layout.PlaceOf(parameter, 0)], 0);
        }

        foreach (var (parameter, values, _) in byGroup)
        {
            Spread(theta[layout.PlaceOf(parameter, 0)..], memory[values]);
        }

        registers[plan.Total] = 0;
        memory.Run(kernel, memory.Length);
        foreach (var (parameter, sum) in plan.Common)
        {
            byTheta[layout.PlaceOf(parameter, 0)] = registers[sum];
        }

        foreach (var (parameter, _, slopes) in byGroup)
        {
            SumByGroup(memory[slopes], byTheta[layout.PlaceOf(parameter, 0)..]);
        }

        return registers[plan.Total];
    }

    private void Spread(ReadOnlySpan<double> ofGroups, Span<double> rows)
    {
        for (int g = 0, first = 0; g < lengths.Length; first += lengths[g++])
        {
            rows.Slice(first, lengths[g]).Fill(ofGroups[g]);
        }
    }

    private void SumByGroup(ReadOnlySpan<double> rows, Span<double> sums)
    {
        for (int g = 0, first = 0; g < lengths.Length; first += lengths[g++])
        {
            var sum = 0.0;
            foreach (var value in rows.Slice(first, lengths[g]))
            {
                sum += value;
            }

            sums[g] = sum;
        }
    }
}
