namespace Ham.Estimators.Bayes;

/// <summary>Tunes the step to a mean acceptance by dual averaging, with the constants of Hoffman and Gelman (2014).</summary>
internal sealed class StepSize(double first, double acceptance)
{
    private const double Shrinkage = 0.05, Delay = 10, Forgetting = 0.75;

    private const int MostDoublings = 60;

    private readonly double anchor = Math.Log(first);
    private double shortfall, logAverage;
    private int count;

    /// <summary>The step to try next.</summary>
    public double Next { get; private set; } = first;

    /// <summary>The step to keep.</summary>
    public double Settled => Math.Exp(logAverage);

    /// <summary>Doubles or halves a step until one leap of it passes about as often as is wanted.</summary>
    public static double Find(Trajectory trajectory, double step, double acceptance)
    {
        var grows = trajectory.Try(step) > acceptance;
        for (var i = 0; i < MostDoublings; i++)
        {
            var next = grows ? 2 * step : step / 2;
            if ((trajectory.Try(next) > acceptance) != grows)
            {
                return Math.Min(step, next);
            }

            step = next;
        }

        return step;
    }

    public void Learn(double accepted)
    {
        count++;
        shortfall += (acceptance - accepted - shortfall) / (count + Delay);
        var log = anchor - (shortfall * Math.Sqrt(count) / Shrinkage);
        logAverage += (log - logAverage) * Math.Pow(count, -Forgetting);
        Next = Math.Exp(log);
    }
}
