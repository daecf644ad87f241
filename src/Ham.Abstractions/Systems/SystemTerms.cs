namespace Ham.Abstractions;

/// <summary>Series that are made of a system's laws, row by row. A missing cell adds nothing to any of them.</summary>
internal abstract class SystemTerms(SystemRows rows, IReadOnlyList<Parameter> parameters) : IDifferentiableMoments
{
    private WeightedDifferences? differences;

    public abstract IReadOnlyList<Moment> Moments { get; }

    public int Length { get; } = rows.Length;

    protected SystemRows Rows => rows;

    public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix values)
    {
        rows.Run(theta);
        for (var i = 0; i < Moments.Count; i++)
        {
            Write(i, values[i][..Length]);
        }
    }

    public void Gradient(ReadOnlySpan<double> theta, SeriesMatrix weights, Span<double> gradient) =>
        (differences ??= new(parameters, Moments.Count, Length, Evaluate)).CentralGradient(theta, weights, gradient);

    public virtual bool DependsOn(int moment, int parameter) => true;

    protected abstract void Write(int moment, Span<double> values);
}

/// <summary>The log density of each row.</summary>
internal sealed class SystemDensity(SystemRows rows, IReadOnlyList<Parameter> parameters) : SystemTerms(rows, parameters)
{
    public override IReadOnlyList<Moment> Moments { get; } = [new("g1", "the log density")];

    protected override void Write(int moment, Span<double> values)
    {
        values.Clear();
        for (var series = 0; series < Rows.Count; series++)
        {
            for (var t = 0; t < values.Length; t++)
            {
                var (actual, law) = (Rows.Actual(series, t), Rows.Law(series, t));
                values[t] += double.IsNaN(actual) ? 0 : NormalDensity.Log((actual - law.Mean) / law.Sd, law.Sd);
            }
        }
    }
}

/// <summary>Each equation's error.</summary>
internal sealed class SystemErrors(SystemModel model, SystemRows rows) : SystemTerms(rows, model.Parameters)
{
    /// <summary>Points at which to try a parameter, since at one of them another may switch it off.</summary>
    private const int Trials = 4;

    public override IReadOnlyList<Moment> Moments { get; } = [.. model.Observed.Select(name => new Moment(name, $"the error of {name}"))];

    private bool[][] MovesMean => field ??= [.. model.Parameters.Select((_, j) => MeansMovedBy(j))];

    /// <summary>Compiled code cannot be read, so a parameter that is only in an sd is found by trying it.</summary>
    public override bool DependsOn(int moment, int parameter) => MovesMean[parameter][moment];

    protected override void Write(int moment, Span<double> values)
    {
        for (var t = 0; t < values.Length; t++)
        {
            var actual = Rows.Actual(moment, t);
            values[t] = double.IsNaN(actual) ? 0 : actual - Rows.Law(moment, t).Mean;
        }
    }

    private bool[] MeansMovedBy(int index)
    {
        var (parameters, random, moved) = (model.Parameters, new SeededRandom(1), new bool[Rows.Count]);
        double[][] Means(double[] theta)
        {
            Rows.Run(theta);
            return [.. Enumerable.Range(0, Rows.Count).Select(series => Rows.Column(series, law => law.Mean))];
        }

        for (var trial = 0; trial < Trials; trial++)
        {
            double[] theta = [.. parameters.Select(parameter => trial == 0 ? parameter.Typical : parameter.At(random.NextUniform()))];
            var before = Means(theta);
            theta[index] = parameters[index].At(random.NextUniform());
            foreach (var (series, after) in Means(theta).Index())
            {
                moved[series] |= !after.SequenceEqual(before[series]);
            }
        }

        return moved;
    }
}
