namespace Ham.Models.Language;

/// <summary>A moment or an instrument as translated, with the kernel of its thin set if it has one.</summary>
internal sealed record MomentLine(MomentStatement Statement, Node Value, Node? Kernel)
{
    public Node[] Parts => Kernel is null ? [Value] : [Value, Kernel];

    public MomentEquation Build(int index, Node error, Func<Node, Node> resolve)
    {
        var (value, kernel) = (resolve(Value), Kernel is null ? null : resolve(Kernel));
        value.Graph.Place = Statement.Place;
        var unweighted = Statement.IsInstrument ? error * value : value;
        var thinEvent = Statement.Near is { } near ? $"{near.Text} = 0" : null;
        var description = (Statement.IsInstrument ? $"the error times {Statement.Text}" : Statement.Text) + (thinEvent is null ? "" : $", near {thinEvent}");
        return new(new Moment($"g{index + 1}", description, IsThinSet: kernel is not null), kernel is null ? unweighted : kernel * unweighted, thinEvent, kernel);
    }
}
