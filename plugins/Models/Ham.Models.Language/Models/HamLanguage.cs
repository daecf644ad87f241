namespace Ham.Models.Language;

/// <summary>The language of model files: text, syntax tree, checked equations, one graph, and from that each kind of code.</summary>
public sealed class HamLanguage : IModelLanguage, IPriorLanguage, IDerivedLanguage
{
    public string Name => "ham";

    public string Description => "Model files: a model written as its equations";

    public string Extension => ".ham";

    public IModel Compile(ModelSource source) => Compile(source, Kernel.NativeWidth);

    public IReadOnlyDictionary<string, Func<double, double>> ReadPriors(string text, IReadOnlyList<Parameter> parameters) =>
        PriorList.Read(text, parameters).LogPriors();

    public IReadOnlyList<IPrior>? ReadWithGradients(string text, IReadOnlyList<Parameter> parameters) => PriorList.Read(text, parameters).Priors();

    public Func<Sample, IDerivedQuantities> ReadDerived(IReadOnlyList<string> definitions, IModel model, OptionValues options) =>
        new DerivedList(definitions).OfPlugin(model, options);

    internal static FileModel Compile(ModelSource source, int width)
    {
        var file = new ModelFile(source, width);
        return file.Declarations.IsSystem ? new FileModel(file) : FrozenFace.Of(file);
    }
}
