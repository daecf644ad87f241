using System.Runtime.CompilerServices;

namespace Ham.Models.Language;

/// <summary>The pinned memory of some <see cref="Cells"/>. It belongs to one thread.</summary>
internal sealed unsafe class CellMemory
{
    private readonly double[] registers;
    private readonly nint[] slots;
    private readonly SeriesMatrix?[] arrays;

    public CellMemory(Cells cells)
    {
        if (cells.All.Sum(cell => (long)cell.Length) > Limits.Workspace)
        {
            throw new HamException("The model is too large for this many elements: one period would need over 2 GB of memory.");
        }

        registers = GC.AllocateArray<double>(cells.All.Count + 1, pinned: true);
        slots = GC.AllocateArray<nint>(cells.All.Count + 1, pinned: true);
        arrays = [.. cells.All.Select(cell => cell.Axis is null ? null : new SeriesMatrix(1, cell.Length))];

        // A single number's slot is its register, so that a kernel can store to it.
        cells.All.ForEach(cell => slots[cell.Index] = (nint)Unsafe.AsPointer(ref this[cell][0]));
        foreach (var (numbers, isElement) in cells.Fixed)
        {
            this[isElement].Fill(1);
            for (var k = 0; k < numbers.Length; k++)
            {
                this[numbers][k] = k + 1;
            }
        }
    }

    public Span<double> this[Cell cell] => cell.Axis is null ? registers.AsSpan(cell.Index, 1) : arrays[cell.Index]![0];

    /// <summary>Exchanges the values of two cells of one shape, without copying an array.</summary>
    public void Swap(Cell first, Cell second)
    {
        var (i, j) = (first.Index, second.Index);
        if (first.Axis is null)
        {
            (registers[i], registers[j]) = (registers[j], registers[i]);
            return;
        }

        (arrays[i], arrays[j]) = (arrays[j], arrays[i]);
        (slots[i], slots[j]) = (slots[j], slots[i]);
    }

    /// <summary>Runs a kernel once, or for every element of an axis.</summary>
    public void Run(CompiledKernel kernel, Axis? axis)
    {
        var count = axis is null ? 1 : (axis.Length + SeriesMatrix.Alignment - 1) / SeriesMatrix.Alignment * SeriesMatrix.Alignment;
        kernel((nint)Unsafe.AsPointer(ref slots[0]), (nint)Unsafe.AsPointer(ref registers[0]), count);
        GC.KeepAlive(this);
    }
}
