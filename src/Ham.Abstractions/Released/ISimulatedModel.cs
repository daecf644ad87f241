namespace Ham.Abstractions;

/// <summary>A model that can generate a market.</summary>
public interface ISimulatedModel : IModel
{
    /// <summary>Why the model cannot be simulated without <see cref="SimulationRequest.Data"/>; null if it can.</summary>
    string? RefuseWithoutData(OptionValues options) => null;

    /// <summary>Generates one path.</summary>
    /// <exception cref="HamException">The path explodes.</exception>
    SimulatedMarket Simulate(SimulationRequest request);
}
