using Ham.Abstractions;
using MathNet.Numerics.LinearAlgebra;

namespace Ham.Numerics;

/// <summary>Panels of whole groups, drawn with replacement. A group that is drawn twice counts as two, each with parameters of its own.</summary>
/// <param name="problem">With one starting point.</param>
internal sealed class RedrawnGroups(EstimationProblem problem)
{
    public Warning? Warning => problem.Model.Parameters.Where(parameter => parameter.Group is not null).Select(own => own.Family).Distinct().ToList() is [_, ..] own
        ? new(
            "bootstrap-by-group",
            $"Drawing whole groups measures only the common parameters' errors. Those of {string.Join(" and ", own)} are the default ones, "
            + "with the bootstrap's uncertainty of the common parameters in place of the default's.")
        { Parameters = [.. problem.Model.Parameters.Where(parameter => parameter.Group is not null).Select(parameter => parameter.Name)] }
        : null;

    /// <summary>
    /// The covariance of all the parameters, given that of the <paramref name="common"/> ones. A group's own keeps its default
    /// regression on those, and the variance that this leaves.
    /// </summary>
    public static IReadOnlyList<IReadOnlyList<double>> WithOwn(
        Estimate estimate, IReadOnlyList<Parameter> parameters, List<int> common, Func<int, int, double> covariance)
    {
        var usual = estimate.Covariance;
        var known = common.FindAll(j => double.IsFinite(estimate.StandardError(j)));
        var inverse = known.Count == 0 ? null : Matrix<double>.Build.Dense(known.Count, known.Count, (a, b) => usual[known[a]][known[b]]).Inverse();
        double[] Slopes(int j) =>
            [.. common.Select(c => known.IndexOf(c) is var a and >= 0 ? known.Select((other, b) => inverse![a, b] * usual[other][j]).Sum() : 0)];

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
                var slopes = Slopes(j);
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
        var (layout, start) = (GroupParameters.Of(model.AllParameters, problem.Sample), model.Expand([.. problem.StartingPoints[0]]));
        int[] drawn = [.. groups.Select(_ => Math.Min(groups.Count - 1, (int)(random.NextUniform() * groups.Count)))];
        var sources = new int[layout.Count];
        for (var j = 0; j < layout.OwnCount; j++)
        {
            for (var g = 0; g < groups.Count; g++)
            {
                sources[layout.PlaceOf(j, g)] = layout.PlaceOf(j, drawn[g]);
            }
        }

        var all = model.AllParameters.Select((slot, place) => model.AllParameters[sources[place]] with { Name = slot.Name, Group = slot.Group }).ToList();
        var isFixed = Enumerable.Range(0, all.Count).ToLookup(place => model.Fixed.ContainsKey(model.AllParameters[sources[place]].Name));
        return problem with
        {
            Model = new ConfiguredModel(model.Model, model.Options, all, isFixed[true].ToDictionary(place => all[place].Name, place => start[sources[place]])),
            Sample = Samples.Stack([.. groups.Select((group, g) => (group.Name, groups[drawn[g]].Rows))]),
            StartingPoints = [[.. isFixed[false].Select(place => start[sources[place]])]],
        };
    }
}
