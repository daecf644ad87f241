using System.Reflection;
using System.Reflection.Emit;

namespace Ham.Models.Language;

/// <summary>Writes a lowered kernel as one method of vector instructions. What is the same at every position goes before the loop.</summary>
internal sealed class Emitter
{
    private readonly ILGenerator il;
    private readonly VectorCalls calls;
    private readonly int width;
    private readonly Dictionary<Node, LocalBuilder> locals = [];
    private readonly HashSet<Node> fusedProducts = [];

    /// <summary>For each slot that is fed back, the vectors of the last period, oldest first.</summary>
    private readonly Dictionary<int, LocalBuilder[]> lastPeriod = [];
    private readonly LocalBuilder offset;
    private readonly LocalBuilder[] laneInputs;

    private Emitter(ILGenerator il, int width)
    {
        (this.il, this.width, calls) = (il, width, VectorCalls.Of(width));
        offset = il.DeclareLocal(typeof(nint));
        laneInputs = [NewVector(), NewVector(), NewVector()];
    }

    public static CompiledKernel Compile(List<Effect> effects, int width, bool isBackward, List<Feedback> feedbacks, int vectorsInPeriod)
    {
        Type[] parameters = [typeof(nint), typeof(nint), typeof(nint)];
        var method = new DynamicMethod("kernel", null, parameters, typeof(Emitter).Module, skipVisibility: true) { InitLocals = false };
        new Emitter(method.GetILGenerator(), width).Emit(effects, isBackward, feedbacks, vectorsInPeriod);
        return method.CreateDelegate<CompiledKernel>();
    }

    private void Emit(List<Effect> effects, bool isBackward, List<Feedback> feedbacks, int vectorsInPeriod)
    {
        var order = Walk.InputsFirst(effects.Select(effect => effect.Value), node => node.Inputs);
        FindFusedProducts(order, effects);
        order.FindAll(node => !node.IsSeries).ForEach(Define);
        var sums = effects.Where(effect => effect.Kind == EffectKind.Sum).Distinct().ToDictionary(effect => effect, _ => NewZero());
        var byValue = effects.ToLookup(effect => effect.Value);
        feedbacks.ForEach(feedback => LoadLastPeriod(feedback.Slot, vectorsInPeriod, isBackward));
        Loop(isBackward, () =>
        {
            foreach (var node in order)
            {
                if (node.IsSeries)
                {
                    Define(node);
                }

                // Writing a value as soon as it is made frees its register.
                foreach (var effect in byValue[node])
                {
                    Apply(effect, sums);
                }
            }

            var stores = effects.FindAll(effect => effect.Kind == EffectKind.Store);
            feedbacks.ForEach(feedback => Carry(feedback.Slot, stores.Single(effect => effect.Target == feedback.Target).Value));
        });
        foreach (var (effect, sum) in sums)
        {
            AddToRegister(effect.Target, sum);
        }

        il.Emit(OpCodes.Ret);
    }

    /// <summary>A product that only one sum uses becomes part of a fused multiply-add.</summary>
    private void FindFusedProducts(List<Node> order, List<Effect> effects)
    {
        var uses = order.SelectMany(node => node.Inputs).Concat(effects.Select(effect => effect.Value)).CountBy(node => node).ToDictionary();
        foreach (var sum in order.Where(node => node.Op is Op.Add or Op.Subtract))
        {
            var product = Array.FindLast(sum.Inputs, input => input is { Op: Op.Multiply, IsSeries: true } && uses[input] == 1);
            fusedProducts.UnionWith(product is null ? [] : [product]);
        }
    }

    private void LoadLastPeriod(int slot, int vectors, bool isBackward)
    {
        lastPeriod[slot] = new LocalBuilder[vectors];
        for (var vector = 0; vector < vectors; vector++)
        {
            il.Emit(OpCodes.Ldc_I4, (isBackward ? -1 - vector : vector) * width * sizeof(double));
            il.Emit(OpCodes.Conv_I);
            if (isBackward)
            {
                PushEnd();
                il.Emit(OpCodes.Add);
            }

            il.Emit(OpCodes.Stloc, offset);
            LoadSlot(slot);
            il.Emit(OpCodes.Stloc, lastPeriod[slot][vector] = NewVector());
        }
    }

    /// <summary>Drops the oldest vector of a slot's last period, and appends the value just stored.</summary>
    private void Carry(int slot, Node value)
    {
        var vectors = lastPeriod[slot];
        for (var vector = 1; vector < vectors.Length; vector++)
        {
            il.Emit(OpCodes.Ldloc, vectors[vector]);
            il.Emit(OpCodes.Stloc, vectors[vector - 1]);
        }

        Push(value);
        il.Emit(OpCodes.Stloc, vectors[^1]);
    }

    private void PushEnd()
    {
        il.Emit(OpCodes.Ldarg_2);
        il.Emit(OpCodes.Ldc_I4, sizeof(double));
        il.Emit(OpCodes.Mul);
    }

    private void Loop(bool isBackward, Action body)
    {
        var (top, test) = (il.DefineLabel(), il.DefineLabel());
        var step = width * sizeof(double);
        void PushZero()
        {
            il.Emit(OpCodes.Ldc_I4_0);
            il.Emit(OpCodes.Conv_I);
        }

        void Move(int bytes)
        {
            il.Emit(OpCodes.Ldloc, offset);
            il.Emit(OpCodes.Ldc_I4, bytes);
            il.Emit(OpCodes.Add);
            il.Emit(OpCodes.Stloc, offset);
        }

        var (pushFirst, pushLast) = isBackward ? ((Action)PushEnd, (Action)PushZero) : (PushZero, PushEnd);
        pushFirst();
        il.Emit(OpCodes.Stloc, offset);
        il.Emit(OpCodes.Br, test);
        il.MarkLabel(top);
        Move(isBackward ? -step : 0);
        body();
        Move(isBackward ? 0 : step);
        il.MarkLabel(test);
        il.Emit(OpCodes.Ldloc, offset);
        pushLast();
        il.Emit(isBackward ? OpCodes.Bgt : OpCodes.Blt, top);
    }

    private void Define(Node node)
    {
        if (node.Op != Op.Constant && !fusedProducts.Contains(node))
        {
            Compute(node);
            il.Emit(OpCodes.Stloc, locals[node] = NewVector());
        }
    }

    private void Compute(Node node)
    {
        switch (node.Op)
        {
            case Op.Slot when lastPeriod.TryGetValue(node.Index, out var vectors):
                il.Emit(OpCodes.Ldloc, vectors[0]);
                break;
            case Op.Slot:
                LoadSlot(node.Index);
                break;
            case Op.Register:
                PushRegisterAddress(node.Index);
                il.Emit(OpCodes.Ldind_R8);
                Call(calls.Broadcast);
                break;
            case Op.Add or Op.Subtract when Array.Exists(node.Inputs, fusedProducts.Contains):
                FusedSum(node);
                break;
            case Op.IfLess or Op.IfLessOrEqual or Op.IfEqual:
                Call(calls.Function(node.Op switch { Op.IfLess => "LessThan", Op.IfEqual => "Equals", _ => "LessThanOrEqual" }), node.Inputs[..2]);
                Call(calls.Function("ConditionalSelect"), node.Inputs[2..]);
                break;
            case Op.ShiftToExponent or Op.ShiftFromExponent:
                Call(calls.AsBits, node.Inputs);
                il.Emit(OpCodes.Ldc_I4, Arithmetic.MantissaBits);
                Call(calls.Shift(node.Op == Op.ShiftToExponent ? "LeftShift" : "RightShift"));
                Call(calls.FromBits);
                break;
            case >= Op.LogGamma and <= Op.BetaAtScore:
                ByLane(node);
                break;
            default:
                Call(Instruction(node.Op), node.Inputs);
                break;
        }
    }

    private MethodInfo Instruction(Op op) => op switch
    {
        Op.Add => calls.Operator("Addition"),
        Op.Subtract => calls.Operator("Subtraction"),
        Op.Multiply => calls.Operator("Multiply"),
        Op.Divide => calls.Operator("Division"),
        Op.And => calls.Operator("BitwiseAnd"),
        Op.Or => calls.Operator("BitwiseOr"),
        Op.MultiplyAdd => calls.Function("MultiplyAddEstimate"),
        Op.Negate or Op.Abs or Op.Sqrt or Op.Round or Op.Min or Op.Max => calls.Function(op.ToString()),
        _ => throw new InvalidOperationException($"{op} was not lowered."),
    };

    private void FusedSum(Node sum)
    {
        var isProductFirst = fusedProducts.Contains(sum.Inputs[0]);
        var (product, other) = isProductFirst ? (sum.Inputs[0], sum.Inputs[1]) : (sum.Inputs[1], sum.Inputs[0]);
        Push(product.Inputs[0], isNegated: sum.Op == Op.Subtract && !isProductFirst);
        Push(product.Inputs[1]);
        Push(other, isNegated: sum.Op == Op.Subtract && isProductFirst);
        Call(Instruction(Op.MultiplyAdd));
    }

    private void ByLane(Node node)
    {
        foreach (var (index, copy) in laneInputs.Index())
        {
            Push(node.Inputs[Math.Min(index, node.Inputs.Length - 1)]);
            il.Emit(OpCodes.Stloc, copy);
        }

        foreach (var copy in laneInputs)
        {
            il.Emit(OpCodes.Ldloca, copy);
            il.Emit(OpCodes.Conv_U);
        }

        il.Emit(OpCodes.Ldc_I4, (int)node.Op);
        il.Emit(OpCodes.Ldc_I4, width);
        Call(VectorCalls.ByLane);
        il.Emit(OpCodes.Ldloc, laneInputs[0]);
    }

    private void Apply(Effect effect, Dictionary<Effect, LocalBuilder> sums)
    {
        if (effect.Kind == EffectKind.Sum)
        {
            il.Emit(OpCodes.Ldloc, sums[effect]);
            Call(Instruction(Op.Add), effect.Value);
            il.Emit(OpCodes.Stloc, sums[effect]);
            return;
        }

        PushSlotAddress(effect.Target);
        Push(effect.Value);
        if (effect.Kind == EffectKind.Add)
        {
            LoadSlot(effect.Target);
            Call(Instruction(Op.Add));
        }

        if (width == 1)
        {
            Call(calls.Function("ToScalar"));
        }

        il.Emit(OpCodes.Stobj, width == 1 ? typeof(double) : calls.Vector);
    }

    private void AddToRegister(int register, LocalBuilder sum)
    {
        PushRegisterAddress(register);
        il.Emit(OpCodes.Dup);
        il.Emit(OpCodes.Ldind_R8);
        il.Emit(OpCodes.Ldloc, sum);
        Call(calls.Function(width == 1 ? "ToScalar" : "Sum"));
        il.Emit(OpCodes.Add);
        il.Emit(OpCodes.Stind_R8);
    }

    private void LoadSlot(int slot)
    {
        PushSlotAddress(slot);
        il.Emit(OpCodes.Ldobj, width == 1 ? typeof(double) : calls.Vector);
        if (width == 1)
        {
            Call(calls.Broadcast);
        }
    }

    private void PushSlotAddress(int slot)
    {
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldc_I4, slot * nint.Size);
        il.Emit(OpCodes.Add);
        il.Emit(OpCodes.Ldind_I);
        il.Emit(OpCodes.Ldloc, offset);
        il.Emit(OpCodes.Add);
    }

    private void PushRegisterAddress(int register)
    {
        il.Emit(OpCodes.Ldarg_1);
        il.Emit(OpCodes.Ldc_I4, register * sizeof(double));
        il.Emit(OpCodes.Add);
    }

    private void Push(Node node, bool isNegated = false)
    {
        if (node.Op == Op.Constant)
        {
            PushConstant(isNegated ? -node.Value : node.Value);
            return;
        }

        il.Emit(OpCodes.Ldloc, locals[node]);
        if (isNegated)
        {
            Call(Instruction(Op.Negate));
        }
    }

    private void PushConstant(double value)
    {
        il.Emit(OpCodes.Ldc_R8, value);
        Call(calls.Broadcast);
    }

    private void Call(MethodInfo method, params Node[] arguments)
    {
        Array.ForEach(arguments, argument => Push(argument));
        il.Emit(OpCodes.Call, method);
    }

    private LocalBuilder NewVector() => il.DeclareLocal(calls.Vector);

    private LocalBuilder NewZero()
    {
        var local = NewVector();
        PushConstant(0);
        il.Emit(OpCodes.Stloc, local);
        return local;
    }
}
