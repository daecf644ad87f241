namespace Ham.Diagnostics.Robustness;

/// <summary>Traces each parameter's confidence set, and shows it in a table and a figure.</summary>
/// <param name="kind">The word for the sets in titles and columns, such as "robust".</param>
/// <param name="note">What a reader of the table should know of them.</param>
internal sealed class SetReport(string kind, string note)
{
    /// <param name="whole">The fit with all its free parameters.</param>
    /// <param name="fit">The same with only those that the criterion has.</param>
    public Findings Describe(Fit whole, Fit fit, Profiler profiler, OptionValues options, WorkContext context)
    {
        var (critical, level) = (profiler.Critical, $"{100 * options.Number("level"):0.##}%");
        var profiles = ScanAll(profiler, [.. Enumerable.Range(0, fit.Problem.Model.Parameters.Count)], context);
        var z = MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, (1 + options.Number("level")) / 2);
        var intervals = whole.Problem.Model.Parameters
            .Select((parameter, j) => new WaldInterval(parameter, whole.Estimate.Values[j], z * whole.Estimate.StandardError(j)))
            .ToList();
        IEnumerable<Cell[]> RowsOf(WaldInterval wald)
        {
            var profile = Array.Find(profiles, profile => profile.Parameter.Name == wald.Parameter.Name);
            return Pieces(profile).Select(piece => (Cell[])[wald.Parameter.Name, wald.Estimate, wald.Lower, wald.Upper, .. piece]);
        }

        var cut = intervals.Where(wald => wald.IsCut).Select(wald => wald.Parameter.Name).ToList();
        string[] cutNote = cut.Count == 0 ? [] : [$"Wald intervals that are cut at the parameter's bound: {string.Join(", ", cut)}."];
        string[] scanNote = Array.TrueForAll(profiles, profile => profile.Parameter.IsBounded)
            ? []
            : ["Toward an infinite bound the scan stops far from the estimate, and a set that gets there is open at that bound."];
        var table = new Table(
            "sets",
            $"Wald intervals and {kind} sets, at {level}",
            ["parameter", "estimate", "Wald lower", "Wald upper", $"{kind} lower", $"{kind} upper", $"{kind} set"],
            [.. intervals.SelectMany(RowsOf)])
        {
            Notes = [$"{note} One that is open at a bound would go on beyond it.", .. cutNote, .. scanNote],
        };
        var empty = new Warning(
            "empty-set",
            $"No point within the bounds passes the test at {level}, so the {kind} sets are empty: the data reject the model. "
            + "That is not precision, and the Wald intervals mean little.");
        return new Findings
        {
            Tables = [table],
            Figures = [.. profiles.Select((profile, j) => Plot(profile, fit.Estimate.Values[j], critical, level))],
            Warnings = Array.TrueForAll(profiles, profile => profile.Pieces.Count == 0) ? [empty] : [],
        };
    }

    public static Profile[] ScanAll(Profiler profiler, IReadOnlyList<int> places, WorkContext context)
    {
        var (profiles, shares) = (new Profile[places.Count], new double[places.Count]);
        context.For(places.Count, j =>
        {
            void Report(double share)
            {
                shares[j] = share;
                context.Report(shares.Average());
            }

            profiles[j] = profiler.Scan(places[j], context.Part($"parameter {places[j]}").Watched(Report));
            Report(1);
        });
        return profiles;
    }

    /// <summary>The ends of each piece of a set, and a word on them.</summary>
    public static IEnumerable<Cell[]> Pieces(Profile? profile)
    {
        if (profile is not { Values: var scanned, Pieces: { Count: > 0 } pieces })
        {
            yield return [Cell.Empty, Cell.Empty, profile is null ? "not in the moments" : "empty"];
            yield break;
        }

        foreach (var (index, (lower, upper)) in pieces.Index())
        {
            var ends = (lower == scanned[0], upper == scanned[^1]) switch
            {
                (true, true) => "open at both bounds",
                (true, false) => "open at the lower bound",
                (false, true) => "open at the upper bound",
                _ => "closed",
            };
            yield return [lower, upper, pieces.Count == 1 ? ends : $"piece {index + 1} of {pieces.Count}, {ends}"];
        }
    }

    /// <summary>The part of the profile that is near enough to the critical value to matter.</summary>
    public static Figure Plot(Profile profile, double estimate, double critical, string level)
    {
        var ceiling = Math.Max(3 * critical, 2 * profile.Criteria.Min());
        var low = Enumerable.Range(0, profile.Values.Count).Where(i => profile.Criteria[i] < ceiling).DefaultIfEmpty(0).ToList();
        var shown = new Range(Math.Max(0, low[0] - 1), Math.Min(profile.Values.Count, low[^1] + 2));
        var (x, y) = (profile.Values.ToArray()[shown], profile.Criteria.ToArray()[shown]);
        Layer[] layers =
        [
            .. profile.Pieces.Count == 0 ? [] : new Layer[] { new(LayerKind.Shade, $"{level} set", x, [.. y.Select(criterion => criterion <= critical ? 1.0 : 0)]) },
            new(LayerKind.Line, "profile", x, y),
            new(LayerKind.Guide, "critical value", [x[0], x[^1]], [critical, critical]),
            new(LayerKind.Points, "estimate", [estimate], [profile.Criteria[profile.Values.ToList().IndexOf(estimate)]]),
        ];
        return new($"profile-{profile.Parameter.Name}", $"The criterion over {profile.Parameter.Name}, with the other parameters minimised out", layers)
        {
            XAxis = AxisKind.Log,
            XLabel = profile.Parameter.Name,
            YLabel = "S statistic",
            YMaximum = ceiling,
        };
    }

    private sealed record WaldInterval(Parameter Parameter, double Estimate, double Margin)
    {
        public double Lower => Math.Max(Parameter.Lower, Estimate - Margin);

        public double Upper => Math.Min(Parameter.Upper, Estimate + Margin);

        public bool IsCut => Lower > Estimate - Margin || Upper < Estimate + Margin;
    }
}
