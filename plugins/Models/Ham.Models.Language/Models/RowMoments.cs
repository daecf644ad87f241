namespace Ham.Models.Language;

/// <summary>Series of a model file as moments, with their exact gradient.</summary>
internal sealed class RowMoments : IDifferentiableMoments
{
    private readonly CompiledModel model;
    private readonly Sample sample;
    private readonly Definition definition;
    private readonly IRows rows;
    private readonly GroupParameters layout;
    private readonly WeightedDifferences? differences;

    /// <param name="purpose">Names these series among the model's plans.</param>
    public RowMoments(CompiledModel model, string purpose, Func<IReadOnlyList<MomentEquation>> build, Sample sample)
    {
        (this.model, this.sample) = (model, sample);
        definition = model.Plan($"definition of {purpose}", () => new Definition(purpose, build()));
        rows = model.Rows(purpose, () => definition.Series.Select(series => series.Value), sample, withGradient: true);
        (Length, GroupLengths) = (sample.CountedRows(model.Equations.BurnIn), sample.CountedLengths(model.Equations.BurnIn));
        layout = new GroupParameters(model.Parameters, GroupLengths.Count);
        differences = rows.HasGradient ? null : new WeightedDifferences(model.ParametersOn(sample), Moments.Count, Length, Evaluate);
    }

    public IReadOnlyList<Moment> Moments => definition.Moments;

    public int Length { get; }

    public IReadOnlyList<int> GroupLengths { get; }

    public static RowMoments OfOne(CompiledModel model, string description, Node series, Sample sample) =>
        new(model, description, () => [new MomentEquation(new Moment("g1", description), series, null, null)], sample);

    public void Evaluate(ReadOnlySpan<double> theta, SeriesMatrix values) => rows.Evaluate(theta, values);

    public void Gradient(ReadOnlySpan<double> theta, SeriesMatrix weights, Span<double> gradient)
    {
        if (differences is null)
        {
            rows.Gradient(weights, gradient);
        }
        else
        {
            differences.Gradient(theta, weights, gradient);
        }
    }

    public bool DependsOn(int moment, int parameter) => definition.Parameters[moment].Value.Contains(layout.DeclaredAt(parameter));

    public IReadOnlyList<ThinSetKernel> Kernels(ReadOnlySpan<double> theta)
    {
        var thinSets = definition.Series.Where(series => series.Kernel is not null).DistinctBy(series => series.Kernel).ToList();
        if (thinSets.Count == 0)
        {
            return [];
        }

        var weights = model.Rows($"kernels of {definition.Purpose}", () => thinSets.Select(series => series.Kernel!), sample);
        weights.Evaluate(theta);
        return [.. thinSets.Select((series, i) => new ThinSetKernel(series.Event!, sample.Counted(model.Equations.BurnIn, weights[i])))];
    }

    private sealed record Definition(string Purpose, IReadOnlyList<MomentEquation> Series)
    {
        public Moment[] Moments { get; } = [.. Series.Select(series => series.Moment)];

        public Lazy<HashSet<int>>[] Parameters { get; } = [.. Series.Select(series => new Lazy<HashSet<int>>(() => Dependencies.Parameters(series.Value)))];
    }
}
