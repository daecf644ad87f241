namespace Ham.Models.Language;

/// <summary>Puts each fit to its model's own check.</summary>
public sealed class ModelFileCheck : IFitCheck
{
    public string Name => "model-file";

    public string Description => "Warns of lines in a model file that a fit does not take as they read";

    public bool TakesAnyData => true;

    public IEnumerable<Warning> Check(Fit fit) => fit.Problem.Model.Parts.Check(fit);
}
