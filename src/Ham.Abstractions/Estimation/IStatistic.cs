namespace Ham.Abstractions;

/// <summary>A statistic of returns that simulated moments can match. Users name it alone, as <c>sd</c>, or with a number, as <c>acf:1</c>.</summary>
public interface IStatistic : IComponent
{
    /// <summary>Why it cannot take that number, or none; null if it can.</summary>
    string? Refuse(double? argument) => argument is null ? null : "it takes no number";

    /// <summary>The longest lag that it looks at, which the sample and the bootstrap's blocks must exceed.</summary>
    int Reach(double? argument) => 0;

    /// <summary>Its value on returns in percent. It is called thousands of times, from many threads.</summary>
    double Compute(ReadOnlySpan<double> returns, double? argument);
}
