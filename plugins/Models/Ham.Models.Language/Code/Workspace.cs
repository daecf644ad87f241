using System.Runtime.CompilerServices;

namespace Ham.Models.Language;

/// <summary>Where some values are in a <see cref="Workspace"/>, for code that cannot afford to look a variable up.</summary>
internal readonly record struct Region(int Start, int Length);

/// <summary>
/// The pinned memory of a <see cref="Layout"/>. A variable is rows of lanes, after a margin for its lags, so that
/// one flat loop serves rows side by side as well as paths side by side. It belongs to one thread.
/// </summary>
internal sealed unsafe class Workspace
{
    /// <summary>Numbers left spare after what is written in every row, so that no other thread's memory shares its cache line.</summary>
    private const int CacheLine = 8;

    private readonly Layout layout;
    private readonly int lanes;
    private readonly SeriesMatrix memory;
    private readonly nint[] slots;
    private readonly Dictionary<Variable, int> starts = [];

    public Workspace(Layout layout, int rows, int lanes = 1)
    {
        (this.layout, this.lanes, Length) = (layout, lanes, Padded((long)rows * lanes));
        var size = 0L;
        foreach (var (variable, margin) in layout.Margins)
        {
            size += Padded((long)margin * lanes);
            starts[variable] = (int)size;
            size += Length;
        }

        if (size > Limits.Workspace)
        {
            throw new HamException(
                $"The model is too large for this many rows or particles: one evaluation would need {Gigabytes(size):G3} GB of memory, "
                + $"and can have {Gigabytes(Limits.Workspace):G3} GB here.");
        }

        memory = new SeriesMatrix(1, (int)Math.Max(1, size));
        Registers = GC.AllocateArray<double>(layout.RegisterCount + CacheLine, pinned: true);
        slots = GC.AllocateArray<nint>(layout.Slots.Count() + CacheLine, pinned: true);
        foreach (var (index, (variable, lag)) in layout.Slots.Index())
        {
            Point(index, ref Rows(variable, -lag, 1)[0]);
        }
    }

    /// <summary>The values in each variable, with the padding that fills the last vector.</summary>
    public int Length { get; }

    public double[] Registers { get; }

    public Span<double> this[Variable variable] => memory[0].Slice(starts[variable], Length);

    public Span<double> this[Region region] => memory[0].Slice(region.Start, region.Length);

    public Region RegionOf(Variable variable) => new(starts[variable], Length);

    public Region MarginOf(Variable variable) => new(starts[variable] - (layout.Margins[variable] * lanes), layout.Margins[variable] * lanes);

    public Span<double> Margin(Variable variable) => this[MarginOf(variable)];

    /// <summary>Some rows of a variable; negative ones are in its margin.</summary>
    public Span<double> Rows(Variable variable, int first, int count) => memory[0].Slice(starts[variable] + (first * lanes), count * lanes);

    /// <summary>Makes a slot stand for other memory, which must be pinned and stay alive while kernels run.</summary>
    public void Point(int slot, ref double first) => slots[slot] = (nint)Unsafe.AsPointer(ref first);

    public void Run(CompiledKernel kernel, int count)
    {
        kernel((nint)Unsafe.AsPointer(ref slots[0]), (nint)Unsafe.AsPointer(ref Registers[0]), count);
        GC.KeepAlive(this);
    }

    /// <summary>Runs a kernel from the position <paramref name="first"/> on.</summary>
    public void Run(CompiledKernel kernel, int count, int first)
    {
        Shift(first);
        Run(kernel, count);
        Shift(-first);
    }

    private void Shift(int positions)
    {
        foreach (ref var slot in slots.AsSpan())
        {
            slot += (nint)positions * sizeof(double);
        }
    }

    private static double Gigabytes(long numbers) => numbers * (double)sizeof(double) / (1 << 30);

    private static int Padded(long length) => (int)Math.Min(int.MaxValue, (length + SeriesMatrix.Alignment - 1) / SeriesMatrix.Alignment * SeriesMatrix.Alignment);
}
