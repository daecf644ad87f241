namespace Ham.Abstractions;

/// <summary>A model that can run with its noise off and its fundamental still. That map is its skeleton.</summary>
public interface ISkeletonModel : IModel
{
    /// <summary>Why the model has no skeleton under these options; null if it has one.</summary>
    string? RefuseSkeleton(OptionValues options) => null;

    /// <summary>The skeleton at one point, for the use of one thread. The state must have the same parts at every point.</summary>
    ISkeleton CreateSkeleton(SkeletonRequest request);
}
