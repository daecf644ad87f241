using Ham.Abstractions;
using MathNet.Numerics.LinearAlgebra;

namespace Ham.Numerics;

/// <summary>Panels of whole groups, drawn with replacement. A group that is drawn twice counts as two, each with parameters of its own.</summary>
/// <param name="problem">With one starting point.</param>
internal sealed class RedrawnGroups(EstimationProblem problem)
{
    /// <summary>Says what the bootstrap leaves unmeasured; null if no parameter is a group's own.</summary>
    public Warning? Warning
    {
        get
        {
            var own = problem.Model.Parameters.Where(parameter => parameter.Group is not null).ToList();
            var families = string.Join(" and ", own.Select(parameter => parameter.Family).Distinct());
            var message = $"Drawing whole groups measures only the common parameters' errors. Those of {families} are the default ones, "
                + "with the bootstrap's uncertainty of the common parameters in place of the default's.";
            return own.Count == 0 ? null : new("bootstrap-by-group", message) { Parameters = own.ConvertAll(parameter => parameter.Name) };
        }
    }

    /// <summary>
    /// The covariance of all the parameters, given that of the <paramref name="common"/> ones. A group's own keeps its default
    /// regression on those, and the variance that this leaves.
    /// </summary>
    public static IReadOnlyList<IReadOnlyList<double>> WithOwn(
        Estimate estimate, IReadOnlyList<Parameter> parameters, List<int> common, Func<int, int, double> covariance)
    {
        var usual = estimate.Covariance;
        var known = common.FindAll(j => double.IsFinite(estimate.StandardError(j)));
        var ofKnown = known.Count == 0 ? null : Matrix<double>.Build.Dense(known.Count, known.Count, (a, b) => usual[known[a]][known[b]]);
        var inverse = ofKnown?.Inverse();
        double Slope(int j, int on)
        {
            var row = known.IndexOf(on);
            return row < 0 ? 0 : known.Select((other, column) => inverse![row, column] * usual[other][j]).Sum();
        }

        var (terms, none) = (new CovarianceTerms?[parameters.Count], new double[common.Count]);
        foreach (var j in common)
        {
            terms[j] = new([.. common.Select(other => other == j ? 1.0 : 0)], none, Group: null, Slot: 0, Own: []);
        }

        var own = Enumerable.Range(0, parameters.Count).Where(j => parameters[j].Group is not null && double.IsFinite(estimate.StandardError(j)));
        foreach (var (g, members) in own.GroupBy(j => parameters[j].Group).Index())
        {
            foreach (var (slot, j) in members.Index())
            {
                double[] slopes = [.. common.Select(on => Slope(j, on))];
                double Rest(int other) => usual[j][other] - known.Sum(c => slopes[common.IndexOf(c)] * usual[c][other]);
                terms[j] = new(slopes, none, g, slot, [.. members.Select(Rest)]);
            }
        }

        return new GroupCovariance(common.ConvertAll(i => common.ConvertAll(j => covariance(i, j))), terms).AsRows();
    }

    /// <summary>Each group's name and place go to a drawn group, which brings its own bounds, fixed values and start.</summary>
    public EstimationProblem Draw(SeededRandom random)
    {
        var (model, groups) = (problem.Model, problem.Sample.Groups);
        int[] drawn = [.. groups.Select(_ => random.NextIndex(groups.Count))];
        var sources = SourcesOfParameters(drawn);
        var start = model.Expand([.. problem.StartingPoints[0]]);
        Parameter Source(int place) => model.AllParameters[sources[place]];

        var all = model.AllParameters.Select((slot, place) => Source(place) with { Name = slot.Name, Group = slot.Group }).ToList();
        var isFixed = Enumerable.Range(0, all.Count).ToLookup(place => model.Fixed.ContainsKey(Source(place).Name));
        var fixedValues = isFixed[true].ToDictionary(place => all[place].Name, place => start[sources[place]]);
        return problem with
        {
            Model = new ConfiguredModel(model.Model, model.Options, all, fixedValues),
            Sample = Samples.Stack([.. groups.Select((group, g) => (group.Name, groups[drawn[g]].Rows))]),
            StartingPoints = [[.. isFixed[false].Select(place => start[sources[place]])]],
        };
    }

    /// <summary>For each parameter of the drawn panel, the place of the one that it copies.</summary>
    private int[] SourcesOfParameters(int[] drawn)
    {
        var layout = GroupParameters.Of(problem.Model.AllParameters, problem.Sample);
        var sources = new int[layout.Count];
        for (var j = 0; j < layout.OwnCount; j++)
        {
            for (var g = 0; g < drawn.Length; g++)
            {
                sources[layout.PlaceOf(j, g)] = layout.PlaceOf(j, drawn[g]);
            }
        }

        return sources;
    }
}
