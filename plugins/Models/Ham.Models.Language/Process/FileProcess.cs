namespace Ham.Models.Language;

/// <summary>A model file as a process: what is the same whether paths or elements fill the vectors. It belongs to one thread.</summary>
internal abstract class FileProcess : IProcess
{
    private readonly MeasuredSds sds;

    /// <param name="model">The form of <see cref="Variant.IsProcess"/>.</param>
    protected FileProcess(CompiledModel model, Sample sample, int lanes)
    {
        (Model, Purpose, Rows) = (model, $"process {sample.MovingAverage}", sample.Length);
        Plan = model.Plan(Purpose, () => new ProcessPlan(model.Equations, sample.MovingAverage));
        (Data, sds) = (new ProcessData(Plan, sample), new MeasuredSds(model, sample));
        Theta = new SeriesMatrix(model.Parameters.Count + model.Equations.Process!.Measured.Count, lanes);
        (NewShocks, Errors) = (new SeriesMatrix(Laws.Count, lanes), new SeriesMatrix(Plan.Follow.Errors.Length, lanes));
    }

    public IReadOnlyList<string> SeriesNames => Plan.SeriesNames;

    public IReadOnlyList<ProcessLaw> Laws => Plan.Laws;

    public int StateCount => Plan.Carried.Sum(read => read.Axis?.Length ?? 1);

    public IReadOnlyList<string> StateNames => field ??= [.. Plan.Carried.SelectMany(NamesOf)];

    public int BurnIn => Model.Equations.BurnIn;

    public virtual int Elements => 1;

    public string? WhyNoDensity => Plan.WhyNoDensity;

    protected CompiledModel Model { get; }

    /// <summary>Names this process's plans among the model's.</summary>
    protected string Purpose { get; }

    protected ProcessPlan Plan { get; }

    protected ProcessData Data { get; }

    protected int Rows { get; }

    /// <summary>The file's parameters, and then the measured sds.</summary>
    protected SeriesMatrix Theta { get; }

    /// <summary>The shocks as an impulse or the data make them.</summary>
    protected SeriesMatrix NewShocks { get; }

    protected SeriesMatrix Errors { get; }

    public static IProcess Create(CompiledModel model, Sample sample, int lanes) =>
        model.Equations.HasArrays ? new ArrayProcess(model, sample, lanes) : new VectorProcess(model, sample, lanes);

    /// <summary>The name in <see cref="IProcess.StateNames"/> of the value that the next period reads at this lag.</summary>
    public static string NameOf(Node read) => read.Lag == 1 ? read.Variable!.Name : $"{read.Variable!.Name}[t-{read.Lag - 1}]";

    public string? RefuseRow(int row) => Data.RefuseRow(row);

    public void SetParameters(SeriesMatrix theta)
    {
        for (var j = 0; j < Model.Parameters.Count; j++)
        {
            theta[j].CopyTo(Theta[j]);
        }

        sds.Fill(Theta);
        Settle();
    }

    public abstract void Start(SeriesMatrix state, IShocks shocks);

    public abstract void Step(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix shocks, SeriesMatrix values, Impulse impulse = default);

    public void Follow(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix shocks, SeriesMatrix values, SeriesMatrix logDensity)
    {
        Infer(row, before, after, shocks, values, logDensity);
        for (var law = 0; law < NewShocks.Count; law++)
        {
            NewShocks[law].CopyTo(shocks[law]);
        }
    }

    public abstract void Weigh(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix shocks, SeriesMatrix values, SeriesMatrix logDensity);

    public ReadOnlySpan<double> ErrorOf(int series, SeriesMatrix shocks) => Errors[series];

    public ReadOnlySpan<double> MeasuredSd(int law) =>
        Model.Equations.Process!.Measured.IndexOf(Laws[law].Name) is >= 0 and var place ? Theta[Model.Parameters.Count + place] : [];

    /// <summary>Works out what depends on <see cref="Theta"/> alone.</summary>
    protected abstract void Settle();

    /// <summary>Takes a period along the data, and writes <see cref="NewShocks"/> and <see cref="Errors"/>.</summary>
    protected abstract void Infer(int row, SeriesMatrix before, SeriesMatrix after, SeriesMatrix shocks, SeriesMatrix values, SeriesMatrix logDensity);

    private static IEnumerable<string> NamesOf(Node read) =>
        read.Axis is { } axis ? Enumerable.Range(0, axis.Length).Select(k => Unroller.NameOf(NameOf(read), k)) : [NameOf(read)];
}
