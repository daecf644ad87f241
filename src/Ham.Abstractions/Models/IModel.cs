namespace Ham.Abstractions;

/// <summary>
/// A model of asset prices. What it can do is told by the other interfaces that it implements:
/// <see cref="IReturnModel"/>, <see cref="IMomentModel"/> and <see cref="ISimulatedModel"/>.
/// </summary>
public interface IModel : IComponent
{
    /// <summary>Whether the model is meaningless without a fundamental that moves.</summary>
    bool NeedsFundamental => false;

    /// <summary>The parameters, in the order in which every <c>theta</c> holds them.</summary>
    IReadOnlyList<Parameter> GetParameters(OptionValues options);

    /// <summary>Values, by name, for parameters that the data gives directly. Searches start from them.</summary>
    IReadOnlyDictionary<string, double> SuggestStart(Sample sample, OptionValues options) => new Dictionary<string, double>();
}

/// <summary>A model that gives each period's expected return.</summary>
public interface IReturnModel : IModel
{
    /// <summary>The model's returns on a sample, for the use of one thread.</summary>
    IReturnFunction CreateReturns(Sample sample, OptionValues options);
}

/// <summary>A model that gives moment conditions.</summary>
public interface IMomentModel : IModel
{
    /// <summary>The model's moments on a sample, for the use of one thread.</summary>
    IMomentFunction CreateMoments(Sample sample, OptionValues options);
}

/// <summary>A model that can generate a market.</summary>
public interface ISimulatedModel : IModel
{
    /// <summary>Generates one path.</summary>
    /// <exception cref="HamException">The path explodes.</exception>
    SimulatedMarket Simulate(SimulationRequest request);
}
