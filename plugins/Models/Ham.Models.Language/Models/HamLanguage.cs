namespace Ham.Models.Language;

/// <summary>The language of model files: text, syntax tree, checked equations, one graph, and from that each kind of code.</summary>
public sealed class HamLanguage : IModelLanguage, IPriorLanguage
{
    public string Name => "ham";

    public string Description => "Model files: a model written as its equations";

    public string Extension => ".ham";

    public IModel Compile(ModelSource source) => Compile(source, Kernel.NativeWidth);

    public IReadOnlyDictionary<string, Func<double, double>> ReadPriors(string text, IReadOnlyList<Parameter> parameters) => PriorList.Read(text, parameters);

    /// <summary>A model's class says what it can do, so the class follows from the equations.</summary>
    internal static FileModel Compile(ModelSource source, int width)
    {
        var file = new ModelFile(source, width);
        var equations = file.AsWritten.Equations;
        var drawsFundamental = equations.Data.Fundamental.Now is not null;
        return (equations.Hidden.Count > 0, equations.Market.LogDensity is not null, drawsFundamental) switch
        {
            (true, true, _) => new FilteredModel(file),
            (true, false, _) => new FileModel(file),
            (false, true, true) => new ResamplingDensityModel(file),
            (false, true, false) => new DensityModel(file),
            (false, false, true) => new ResamplingMeanModel(file),
            (false, false, false) => new MeanModel(file),
        };
    }
}
