using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ham.Models.Language;

/// <summary>The runtime's vector methods of one width, each of which its compiler turns into an instruction or a few.</summary>
internal sealed class VectorCalls
{
    private const BindingFlags Static = BindingFlags.Public | BindingFlags.Static;

    private static readonly ConcurrentDictionary<int, VectorCalls> ByWidth = [];

    private readonly ConcurrentDictionary<string, MethodInfo> found = [];
    private readonly Type functions, bits;

    private VectorCalls(int width) => (functions, Vector, bits) = width switch
    {
        8 => (typeof(Vector512), typeof(Vector512<double>), typeof(Vector512<ulong>)),
        4 => (typeof(Vector256), typeof(Vector256<double>), typeof(Vector256<ulong>)),

        // One value is the first lane of the narrowest vector, which costs no more than a scalar.
        _ => (typeof(Vector128), typeof(Vector128<double>), typeof(Vector128<ulong>)),
    };

    public Type Vector { get; }

    public MethodInfo Broadcast => found.GetOrAdd("Broadcast", _ => functions.GetMethod("Create", 0, Static, [typeof(double)])!);

    public MethodInfo AsBits => Function("AsUInt64");

    public MethodInfo FromBits => found.GetOrAdd("FromBits", _ => functions.GetMethod("AsDouble", Static)!.MakeGenericMethod(typeof(ulong)));

    public static MethodInfo ByLane { get; } = typeof(VectorCalls).GetMethod(nameof(ApplyByLane), BindingFlags.NonPublic | BindingFlags.Static)!;

    public static VectorCalls Of(int width) => ByWidth.GetOrAdd(width, _ => new VectorCalls(width));

    public MethodInfo Operator(string name) => found.GetOrAdd(name, _ => Vector.GetMethod($"op_{name}", Static, [Vector, Vector])!);

    public MethodInfo Shift(string name) => found.GetOrAdd(name, _ => bits.GetMethod($"op_{name}", Static)!);

    /// <summary>The function's plainest form on vectors of doubles.</summary>
    public MethodInfo Function(string name) => found.GetOrAdd(name, _ => functions.GetMember(name, MemberTypes.Method, Static)
        .Cast<MethodInfo>()
        .Select(method => method.IsGenericMethodDefinition ? method.MakeGenericMethod(typeof(double)) : method)
        .First(method => Array.TrueForAll(method.GetParameters(), parameter => parameter.ParameterType == Vector)));

    /// <summary>Applies an operation that has no vector form. It overwrites its first input, and ignores those that it does not have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void ApplyByLane(double* first, double* second, double* third, int op, int width)
    {
        for (var lane = 0; lane < width; lane++)
        {
            first[lane] = Arithmetic.Apply((Op)op, [first[lane], second[lane], third[lane]]);
        }
    }
}
