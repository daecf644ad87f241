namespace Ham.Abstractions;

/// <summary>A model of one price that can go on from a given state, which gives it forecasts, responses and counterfactuals.</summary>
public interface IProcessModel : IModel
{
    /// <summary>Its <see cref="ModelParts.Process"/> under these options.</summary>
    Part<Func<Sample, int, IProcess>> GetProcess(OptionValues options);
}
