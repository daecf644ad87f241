namespace Ham.Abstractions;

/// <summary>One moment condition.</summary>
/// <param name="Name">A short name, such as g5.</param>
/// <param name="Description">What it matches.</param>
/// <param name="IsThinSet">Whether it holds only near an event of measure zero, and is weighted by a kernel.</param>
public sealed record Moment(string Name, string Description, bool IsThinSet = false);

/// <summary>Which of a model's moments to use.</summary>
public enum MomentSet
{
    /// <summary>The unconditional and the thin-set moments.</summary>
    All,

    /// <summary>The unconditional moments alone.</summary>
    Unconditional,
}

/// <summary>A model's moments on one sample. It may keep buffers, so it belongs to one thread.</summary>
public interface IMomentFunction
{
    /// <summary>The moments, in the order of the series that <see cref="Evaluate"/> writes.</summary>
    IReadOnlyList<Moment> Moments { get; }

    /// <summary>The length of each series: the sample's last rows, after any burn-in.</summary>
    int Length { get; }

    /// <summary>How many of those rows each group of a panel has, in turn. A group's rows are its last, after its own burn-in.</summary>
    IReadOnlyList<int> GroupLengths => [Length];

    /// <summary>Writes each moment's value in each row. It should allocate nothing.</summary>
    void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix values);

    /// <summary>The weight that each thin-set kernel gives each row at <paramref name="theta"/>.</summary>
    IReadOnlyList<ThinSetKernel> Kernels(ReadOnlySpan<double> theta) => [];

    /// <summary>Whether a moment may depend on a parameter; false only where the model's equations rule it out.</summary>
    bool DependsOn(int moment, int parameter) => true;
}

/// <summary>Moments with derivatives of their own. Without this, the framework takes finite differences.</summary>
public interface IDifferentiableMoments : IMomentFunction
{
    /// <summary>
    /// Writes the gradient of Σ weights[i][t] · g[i][t](θ), from which the gradient of any criterion follows.
    /// It is called straight after <see cref="IMomentFunction.Evaluate"/> at the same point, so that work can be reused.
    /// The padding of <paramref name="weights"/> is zero.
    /// </summary>
    void Gradient(ReadOnlySpan<double> theta, SeriesMatrix weights, Span<double> gradient);
}

/// <summary>The weights of one thin-set kernel.</summary>
/// <param name="Event">The event that it is centred on, such as "trend = 0".</param>
/// <param name="Weights">Its weight in each row.</param>
public sealed record ThinSetKernel(string Event, IReadOnlyList<double> Weights)
{
    /// <summary>The number of equally weighted rows that would carry as much information: (Σw)² / Σw².</summary>
    public double EffectiveSize
    {
        get
        {
            var largest = Weights.Max();
            return largest > 0 ? Math.Pow(Weights.Sum(w => w / largest), 2) / Weights.Sum(w => Math.Pow(w / largest, 2)) : 0;
        }
    }
}
