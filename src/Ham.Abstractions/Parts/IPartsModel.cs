namespace Ham.Abstractions;

/// <summary>A model of any observed series, which says what it can do by handing over its parts.</summary>
public interface IPartsModel : IModel
{
    /// <summary>The parts under these options. It is asked often, so it should do no work until a part is made.</summary>
    ModelParts GetParts(OptionValues options);
}
