using System.Runtime.CompilerServices;

namespace Ham.Models.Language;

/// <summary>
/// The instruments of a system that names none. All are known before the period. An error takes a constant, the slopes of its
/// equation's expected value, those of the equations whose current values it reads, as a first stage would, and each left side's lag.
/// A squared error takes a constant and the slopes of its variance.
/// </summary>
internal sealed class SystemInstruments
{
    /// <summary>A series whose sd is under this share of its mean varies by rounding alone, and repeats the constant.</summary>
    private const double Rounding = 1e-9;

    private readonly CompiledModel model;
    private readonly List<Node> series = [];
    private readonly List<Candidate> candidates = [];

    /// <summary>By calibration, so that a panel's instruments are chosen once, and alike for all groups.</summary>
    private readonly ConditionalWeakTable<Sample, Choice[]> choices = [];

    private SystemInstruments(CompiledModel model)
    {
        this.model = model;
        var (equations, residual) = (model.Equations.Observed.Each, 0);
        foreach (var equation in equations)
        {
            var error = new Residual(residual++, $"the error of {equation.Name}", PlaceOf(equation.IsPresent));
            var inPeriod = Dependencies.InPeriod([equation.Error]);
            var read = equations.Where(other => other != equation && inPeriod.Contains(other.Left.Graph.Read(other.Source)));
            candidates.Add(new(error, Kind.Constant, "1"));
            foreach (var one in read.Prepend(equation))
            {
                AddSlopes(error, one.Expected, Dependencies.Parameters(one.Mean), $"the expected {one.Name}");
            }

            candidates.AddRange(equations.Select(one =>
                new Candidate(error, Kind.Lag, $"the last {one.Name}", PlaceOf(model.Equations.Missing.WhereKnown(one.Left)))));
            if (equation.Variance is { } variance)
            {
                var square = error with { Place = residual++, Name = $"the squared error of {equation.Name} less its variance," };
                var isForeseen = !Dependencies.InPeriod([variance]).Any(Dependencies.IsCurrentData);
                candidates.Add(new(square, Kind.Constant, "1"));
                AddSlopes(square, variance, isForeseen ? Dependencies.Parameters(variance) : [], "the variance");
            }
        }
    }

    private enum Kind
    {
        Constant,
        Slope,
        Lag,
    }

    public static SystemInstruments Of(CompiledModel model) => model.Plan("default instruments", () => new SystemInstruments(model));

    /// <summary>The conditions on a plain series, a panel, or one of its groups.</summary>
    public List<DefaultCondition> Conditions(Sample sample)
    {
        var rows = Bind(sample);
        DefaultCondition Condition(Choice choice)
        {
            var (residual, instrument) = (choice.Candidate.Residual, choice.Standardised(Values(choice.Candidate, rows, sample)));
            return new(residual.Place, $"{residual.Name} times {choice.Candidate.Description}", instrument);
        }

        return [.. choices.GetValue(sample.Calibration, Choose).Select(Condition)];
    }

    private void AddSlopes(Residual residual, Node of, HashSet<int> parameters, string name) => candidates.AddRange(
        parameters.Order().Select(j => new Candidate(residual, Kind.Slope, $"the slope of {name} in {model.Parameters[j].Name}", PlaceOf(of), j)));

    private int PlaceOf(Node node)
    {
        if (!series.Contains(node))
        {
            series.Add(node);
        }

        return series.IndexOf(node);
    }

    private IRows Bind(Sample sample) => model.Rows("series of the default instruments", () => series, sample);

    /// <summary>The candidates that add something, over the rows in which their equation counts.</summary>
    private Choice[] Choose(Sample calibration)
    {
        var rows = Bind(calibration);

        // A first row has no lag, and would alone set a lag apart from a slope that repeats it.
        double[] Counted(double[] column) => calibration.Counted(Math.Max(1, model.Equations.BurnIn), column);

        var chosen = new List<Choice>();
        foreach (var own in candidates.GroupBy(candidate => candidate.Residual))
        {
            var presence = Counted(AtTypical(rows, own.Key.Presence));
            var columns = own.Select(candidate => Counted(Values(candidate, rows, calibration)).Where((_, t) => presence[t] != 0).ToArray()).ToList();
            var scaled = own.Zip(columns, Scale).ToList();
            chosen.AddRange(DefaultInstruments.Novel(scaled.Zip(columns, (choice, values) => choice.Standardised(values))).Select(k => scaled[k]));
        }

        return [.. chosen];
    }

    /// <summary>Centring lets a series in levels, far from zero, show what it adds to the constant.</summary>
    private static Choice Scale(Candidate candidate, double[] values)
    {
        var known = Array.FindAll(values, double.IsFinite);
        if (candidate.Kind == Kind.Constant || known.Length < 2)
        {
            return new(candidate, Centre: 0, Factor: 1);
        }

        var (mean, sd) = (Series.Mean(known), Series.StandardDeviation(known));
        return new(candidate, mean, sd > Rounding * Math.Abs(mean) ? 1 / sd : 0);
    }

    private double[] Values(Candidate candidate, IRows rows, Sample sample) => candidate.Kind switch
    {
        Kind.Slope => DefaultInstruments.WideSlope(model.Parameters, candidate.Parameter, theta => At(theta, rows, candidate.Series)),
        Kind.Lag => Lagged(AtTypical(rows, candidate.Series), sample),
        _ => [.. Enumerable.Repeat(1.0, rows[0].Length)],
    };

    private static double[] Lagged(double[] values, Sample sample) =>
        [.. sample.EachGroup.SelectMany(group => values[group.Start..(group.Start + group.Rows.Length - 1)].Prepend(double.NaN))];

    private double[] AtTypical(IRows rows, int place) => At([.. model.Parameters.Select(parameter => parameter.Typical)], rows, place);

    private static double[] At(double[] theta, IRows rows, int place)
    {
        rows.EvaluateAlike(theta);
        return rows[place].ToArray();
    }

    /// <param name="Place">Its place among the residuals of <see cref="DefaultMoments"/>.</param>
    /// <param name="Presence">The series that tells the rows which have its cell.</param>
    private sealed record Residual(int Place, string Name, int Presence);

    private sealed record Candidate(Residual Residual, Kind Kind, string Description, int Series = 0, int Parameter = 0);

    private sealed record Choice(Candidate Candidate, double Centre, double Factor)
    {
        /// <summary>A value that is unknown, such as a lag in the first row, stands at the centre.</summary>
        public double[] Standardised(double[] values) => Array.ConvertAll(values, value => double.IsFinite(value) ? (value - Centre) * Factor : 0);
    }
}
