namespace Ham.Abstractions;

/// <summary>A model that simulates many paths side by side. Without this, simulated moments calls <see cref="ISimulatedModel.Simulate"/> for each.</summary>
public interface IPathModel : ISimulatedModel
{
    /// <summary>A simulator for the use of one thread. It takes from <paramref name="data"/> what it cannot simulate.</summary>
    IPathSimulator CreatePaths(Sample data, OptionValues options);
}
