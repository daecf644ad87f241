namespace Ham.Abstractions;

/// <summary>The fitted values of each group of a panel, end to end.</summary>
internal sealed class PanelReturns : IReturnFunction
{
    private readonly Sample panel;
    private readonly GroupParameters layout;
    private readonly IReturnFunction[] members;
    private readonly double[] own;

    public PanelReturns(Sample panel, IReadOnlyList<Parameter> all, Func<Sample, IReturnFunction> create)
    {
        (this.panel, layout) = (panel, GroupParameters.Of(all, panel));
        (members, own) = ([.. panel.Groups.Select(group => create(group.Rows))], new double[layout.OwnCount]);
        BurnIn = members.Max(member => member.BurnIn);
        if (panel.Groups.FirstOrDefault(group => group.Rows.Length < BurnIn) is { } brief)
        {
            throw new HamException($"group '{brief.Name}' is too short: the model spends {BurnIn} rows on burn-in, and there are {brief.Rows.Length}");
        }
    }

    public int BurnIn { get; }

    public string? FractionName => members[0].FractionName;

    public void Evaluate(ReadOnlySpan<double> theta, Span<double> returns, Span<double> fraction)
    {
        for (var g = 0; g < members.Length; g++)
        {
            var (_, start, rows) = panel.Groups[g];
            layout.Select(theta, g, own);
            members[g].Evaluate(own, returns.Slice(start, rows.Length), fraction.Slice(start, rows.Length));
        }
    }

    public IReadOnlyList<FittedEquation> Equations(ReadOnlySpan<double> theta)
    {
        var each = Each(theta.ToArray(), (member, point) => member.Equations(point));
        return [.. each[0].Select((equation, i) => equation with
        {
            Actual = [.. each.SelectMany(equations => equations[i].Actual)],
            Expected = [.. each.SelectMany(equations => equations[i].Expected)],
        })];
    }

    public IReadOnlyDictionary<string, IReadOnlyList<double>> Outputs(ReadOnlySpan<double> theta)
    {
        var each = Each(theta.ToArray(), (member, point) => member.Outputs(point));
        return each[0].Keys.ToDictionary(name => name, IReadOnlyList<double> (name) => [.. each.SelectMany(outputs => outputs[name])]);
    }

    private T[] Each<T>(double[] theta, Func<IReturnFunction, double[], T> ask) =>
        [.. members.Select((member, g) => ask(member, layout.Select(theta, g)))];
}
