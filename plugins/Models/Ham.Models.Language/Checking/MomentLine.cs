namespace Ham.Models.Language;

/// <summary>A moment or an instrument as translated, with the kernel of its thin set if it has one.</summary>
internal sealed record MomentLine(MomentStatement Statement, Node Value, Node? Kernel)
{
    public Node[] Parts => Kernel is null ? [Value] : [Value, Kernel];
}
