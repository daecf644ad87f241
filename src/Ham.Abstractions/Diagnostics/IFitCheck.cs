namespace Ham.Abstractions;

/// <summary>A quick rule that every successful fit is put to, without being named in a study. Its warnings join the fit's.</summary>
public interface IFitCheck : IComponent
{
    /// <summary>The warnings that the fit deserves, if any.</summary>
    IEnumerable<Warning> Check(Fit fit);
}
