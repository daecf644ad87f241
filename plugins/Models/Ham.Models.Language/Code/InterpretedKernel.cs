using System.Runtime.CompilerServices;

namespace Ham.Models.Language;

/// <summary>Runs a kernel one position and one operation at a time. Any number of threads may use it.</summary>
internal sealed unsafe class InterpretedKernel
{
    private readonly Step[] once, each;
    private readonly (EffectKind Kind, int Target, int Value)[] effects;
    private readonly bool isBackward;

    public InterpretedKernel(List<Effect> effects, bool isBackward)
    {
        var order = Walk.InputsFirst(effects.Select(effect => effect.Value), node => node.Inputs);
        var numbers = order.Index().ToDictionary(item => item.Item, item => item.Index);
        var steps = order.ConvertAll(node => new Step(node, numbers[node], Array.ConvertAll(node.Inputs, input => numbers[input])));
        (once, each) = ([.. steps.Where(step => !step.Node.IsSeries)], [.. steps.Where(step => step.Node.IsSeries)]);
        this.effects = [.. effects.Select(effect => (effect.Kind, effect.Target, numbers[effect.Value]))];
        this.isBackward = isBackward;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(nint slotTable, nint registerFile, nint count)
    {
        var slots = (double**)slotTable;
        var registers = (double*)registerFile;
        var values = new double[once.Length + each.Length];
        Compute(once, values, slots, registers, 0);
        for (nint done = 0; done < count; done++)
        {
            var position = isBackward ? count - 1 - done : done;
            Compute(each, values, slots, registers, position);
            foreach (var (kind, target, value) in effects)
            {
                var destination = kind == EffectKind.Sum ? registers + target : slots[target] + position;
                *destination = kind == EffectKind.Store ? values[value] : *destination + values[value];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Compute(Step[] steps, double[] values, double** slots, double* registers, nint position)
    {
        Span<double> inputs = stackalloc double[4];
        foreach (var (node, result, inputNumbers) in steps)
        {
            for (var i = 0; i < inputNumbers.Length; i++)
            {
                inputs[i] = values[inputNumbers[i]];
            }

            values[result] = node.Op switch
            {
                Op.Constant => node.Value,
                Op.Register => registers[node.Index],
                Op.Slot => slots[node.Index][position],
                _ => Arithmetic.Apply(node.Op, inputs),
            };
        }
    }

    private readonly record struct Step(Node Node, int Result, int[] Inputs);
}
