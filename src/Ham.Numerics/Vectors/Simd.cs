using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ham.Numerics;

/// <summary>A loop written once for every vector width.</summary>
public interface IKernel
{
    /// <summary>Runs the loop on vectors of type <typeparamref name="T"/>.</summary>
    void Run<T>()
        where T : struct, ILanes<T>;
}

/// <summary>Runs kernels on the widest vectors that the processor accelerates.</summary>
public static class Simd
{
    /// <summary>The width in use: 512, 256, 128, or 64 for plain scalars.</summary>
    public static int Bits =>
        Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : Vector128.IsHardwareAccelerated ? 128 : 64;

    /// <summary>Runs <paramref name="kernel"/>, which may leave results in its own fields.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run<TKernel>(ref TKernel kernel)
        where TKernel : IKernel, allows ref struct
    {
        if (Vector512.IsHardwareAccelerated)
        {
            kernel.Run<Lanes512>();
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            kernel.Run<Lanes256>();
        }
        else if (Vector128.IsHardwareAccelerated)
        {
            kernel.Run<Lanes128>();
        }
        else
        {
            kernel.Run<Lanes64>();
        }
    }

    /// <summary>Runs a kernel that leaves no result in its fields.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run<TKernel>(TKernel kernel)
        where TKernel : IKernel, allows ref struct => Run(ref kernel);
}
