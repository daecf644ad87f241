namespace Ham.Abstractions;

/// <summary>A diagnostic that gives confidence sets, whose coverage a Monte Carlo study can then measure.</summary>
public interface IIntervalMethod : IDiagnostic
{
    /// <summary>Whether the set for free parameter <paramref name="parameter"/> holds <paramref name="value"/>.</summary>
    bool Covers(Fit fit, int parameter, double value, OptionValues options, WorkContext context);

    /// <summary>The total length of the set for free parameter <paramref name="parameter"/>; NaN if the method does not tell it.</summary>
    double Length(Fit fit, int parameter, OptionValues options, WorkContext context) => double.NaN;
}
