namespace Ham.Diagnostics.Dynamics;

/// <summary>A model's maps at and around one point. Any number of threads may use it.</summary>
internal sealed class Family
{
    /// <summary>The work grows with the cube of the state's size.</summary>
    private const int LargestState = 120;

    /// <summary>Where, between their bounds, to try the parameters for directions that are neutral everywhere.</summary>
    private static readonly double[] OtherShares = [0.37, 0.71];

    private readonly ConfiguredModel model;
    private readonly SkeletonRequest point;
    private readonly NeutralDirections neutral;
    private readonly Subject subject;
    private readonly int size;

    public Family(ConfiguredModel model, SkeletonRequest point)
    {
        (this.model, this.point, Parameters) = (model, point, model.AllParameters);
        subject = Subject.Of(model.Parts);
        var skeleton = model.Parts.Skeleton.Create(point);
        (size, Notes) = (skeleton.Start.Count, skeleton.Notes);
        if (size is 0 or > LargestState)
        {
            throw new HamException($"The state of model '{model.Model.Name}' has {size} numbers, with its lags; dynamics takes from 1 to {LargestState}.");
        }

        var others = OtherShares.Select(share => Create([.. Parameters.Select(parameter => parameter.At(share))]));
        neutral = NeutralDirections.Of([skeleton, .. others]);
    }

    public IReadOnlyList<Parameter> Parameters { get; }

    public IReadOnlyList<string> Notes { get; }

    public IReadOnlyList<double> Theta => point.Theta;

    public Map AtPoint() => new(Create(Theta), neutral, subject);

    /// <summary>The map with one parameter changed.</summary>
    public Map With(int parameter, double value)
    {
        double[] theta = [.. Theta];
        theta[parameter] = value;
        return new Map(Create(theta), neutral, subject);
    }

    private ISkeleton Create(IReadOnlyList<double> theta)
    {
        var skeleton = model.Parts.Skeleton.Create(point with { Theta = theta });
        return skeleton.Start.Count == size
            ? skeleton
            : throw new HamException($"The lags of model '{model.Model.Name}' depend on its parameters. Read the same ones at every point.");
    }
}
