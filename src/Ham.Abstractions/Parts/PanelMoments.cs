namespace Ham.Abstractions;

/// <summary>The series of each group of a panel, end to end. A gradient costs as many passes as that of one series.</summary>
internal sealed class PanelMoments : IDifferentiableMoments
{
    private readonly GroupParameters layout;
    private readonly Member[] members;
    private readonly double[] own, ownGradient;

    public PanelMoments(Sample panel, IReadOnlyList<Parameter> all, Func<Sample, IMomentFunction> create)
    {
        layout = GroupParameters.Of(all, panel);
        (own, ownGradient) = (new double[layout.OwnCount], new double[layout.OwnCount]);
        members = new Member[panel.Groups.Count];
        foreach (var (g, group) in panel.Groups.Index())
        {
            var function = create(group.Rows);
            if (function.Length <= 0)
            {
                throw new HamException($"group '{group.Name}' is too short: the model spends all its {group.Rows.Length} rows on burn-in");
            }

            if (g > 0 && function.Moments.Count != Moments.Count)
            {
                throw new HamException($"the model has {Moments.Count} moments in group '{panel.Groups[0].Name}' and {function.Moments.Count} in "
                    + $"group '{group.Name}', so they cannot be pooled; it should choose them on the sample's Calibration");
            }

            members[g] = new Member(function, Length, [.. own.Select((_, j) => all[layout.PlaceOf(j, g)])]);
            Length += function.Length;
        }

        GroupLengths = Array.ConvertAll(members, member => member.Function.Length);
    }

    public IReadOnlyList<Moment> Moments => members[0].Function.Moments;

    public int Length { get; }

    public IReadOnlyList<int> GroupLengths { get; }

    public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix values)
    {
        for (var g = 0; g < members.Length; g++)
        {
            var member = members[g];
            layout.Select(theta, g, own);
            member.Function.Evaluate(own, member.Values);
            for (var i = 0; i < member.Values.Count; i++)
            {
                member.Values[i].CopyTo(values[i][member.First..]);
            }
        }
    }

    public void Gradient(ReadOnlySpan<double> theta, SeriesMatrix weights, Span<double> gradient)
    {
        gradient.Clear();
        for (var g = 0; g < members.Length; g++)
        {
            layout.Select(theta, g, own);
            members[g].Gradient(own, weights, ownGradient);
            for (var j = 0; j < own.Length; j++)
            {
                gradient[layout.PlaceOf(j, g)] += ownGradient[j];
            }
        }
    }

    public bool DependsOn(int moment, int parameter) => members[0].Function.DependsOn(moment, layout.DeclaredAt(parameter));

    public IReadOnlyList<ThinSetKernel> Kernels(ReadOnlySpan<double> theta)
    {
        var point = theta.ToArray();
        var each = members.Select((member, g) => member.Function.Kernels(layout.Select(point, g))).ToList();
        return [.. each[0].Select((kernel, k) => kernel with { Weights = [.. each.SelectMany(kernels => kernels[k].Weights)] })];
    }

    private sealed record Member(IMomentFunction Function, int First, Parameter[] Parameters)
    {
        public SeriesMatrix Values { get; } = new(Function.Moments.Count, Function.Length);

        private SeriesMatrix Weights => field ??= new(Values.Count, Values.Length);

        private WeightedDifferences Differences => field ??= new(Parameters, Values.Count, Values.Length, Function.Evaluate);

        public void Gradient(ReadOnlySpan<double> theta, SeriesMatrix panelWeights, Span<double> gradient)
        {
            for (var i = 0; i < Values.Count; i++)
            {
                panelWeights[i].Slice(First, Values.Length).CopyTo(Weights[i]);
            }

            if (Function is IDifferentiableMoments exact)
            {
                exact.Gradient(theta, Weights, gradient);
            }
            else
            {
                Differences.Gradient(theta, Weights, gradient);
            }
        }
    }
}
