using System.Text.Json.Nodes;
using Ham.Numerics;

namespace Ham.Reporting;

/// <summary>A parameter's interval for a reader, which stops at its bounds. Files for programs keep the whole interval.</summary>
internal sealed record PrintedInterval(ParameterResult Parameter, double Lower, double Upper)
{
    /// <summary>Not a star, which beside an estimate means significance.</summary>
    public const string Mark = "†";

    public const string Caution = "An interval that passes a bound rests on a poor normal approximation, and may not hold its level.";

    public bool IsLowerCut => Lower > Parameter.Lower;

    public bool IsUpperCut => Upper < Parameter.Upper;

    public bool IsCut => IsLowerCut || IsUpperCut;

    public string CutEnds => (IsLowerCut, IsUpperCut) switch
    {
        (true, true) => "both",
        (true, false) => "lower",
        (false, true) => "upper",
        _ => "",
    };

    public string Text
    {
        get
        {
            if (Parameter.Fixed)
            {
                return "fixed";
            }

            static string End(double value, bool isCut) => Numbers.Show(value) + (isCut ? Mark : "");
            var exists = double.IsFinite(Lower) || double.IsFinite(Upper);
            return exists ? $"[{End(Lower, IsLowerCut)}, {End(Upper, IsUpperCut)}]" : Numbers.Missing;
        }
    }

    /// <summary>A fit's intervals, within its parameters' bounds. An older result has those in its study.</summary>
    public static List<PrintedInterval> Of(FitResult fit, StudyResults results) => Of(fit, BoundsOf(fit, results.Provenance.Study));

    public static List<PrintedInterval> Of(FitResult fit, IReadOnlyList<Parameter> bounds) =>
        [.. fit.Parameters.Select(parameter => Cut(parameter, bounds.FirstOrDefault(known => known.Name == parameter.Name)))];

    /// <summary>What the mark means, if any of these has it.</summary>
    public static string[] Notes(IEnumerable<PrintedInterval> intervals) =>
        intervals.Any(interval => interval.IsCut) ? [$"{Mark} Cut at the parameter's bound. {Caution}"] : [];

    /// <summary>Names the intervals that are not Wald's. A posterior's headings do that already.</summary>
    public static string[] OwnNotes(FitResult fit)
    {
        var names = fit.Parameters.Where(parameter => parameter.OwnInterval).Select(parameter => parameter.Name).ToList();
        var derived = fit.Parameters.Where(parameter => parameter.IsDerived).Select(parameter => parameter.Name);
        string?[] notes =
        [
            BootstrapNote(fit),
            fit.IsPosterior || names.Count == 0 || BootstrapNote(fit) is not null
                ? null
                : $"For {Wording.List(names)} the interval is the estimator's own, and not the estimate ± 1.96 standard errors.",
            DerivedErrors(fit) is { } method ? $"Derived from the parameters, {method}: {Wording.List(derived)}." : null,
        ];
        return [.. notes.OfType<string>()];
    }

    /// <summary>Null for a fit whose errors are not a bootstrap's.</summary>
    public static string? BootstrapNote(FitResult fit) =>
        fit.Choices.TryGetValue(BootstrapErrors.Name, out var way) && fit.Tuning.TryGetValue(BootstrapErrors.Draws.Name, out var draws)
            ? $"Errors and percentile intervals are from {draws:F0} refits of {(way == "groups" ? "whole groups drawn again" : "data simulated from the estimate")}."
            : null;

    /// <summary>How the rows of derived quantities got their errors; null if the fit has no such row.</summary>
    public static string? DerivedErrors(FitResult fit) => !fit.Parameters.Any(parameter => parameter.IsDerived) ? null : fit.Draws?.Kind switch
    {
        DrawKind.Posterior => "in each of the posterior's draws",
        DrawKind.Bootstrap => "with errors over the bootstrap's draws",
        _ => "with errors by the delta method",
    };

    private static PrintedInterval Cut(ParameterResult parameter, Parameter? bounds)
    {
        if (!parameter.OwnInterval && !double.IsFinite(parameter.StdError))
        {
            return new(parameter, parameter.Lower, parameter.Upper);
        }

        var least = parameter.LowerBound ?? bounds?.Lower ?? double.NegativeInfinity;
        var most = parameter.UpperBound ?? bounds?.Upper ?? double.PositiveInfinity;
        return new(parameter, Math.Max(parameter.Lower, least), Math.Min(parameter.Upper, most));
    }

    private static List<Parameter> BoundsOf(FitResult fit, JsonObject study)
    {
        var sample = Find(study["samples"], "name", fit.Sample.WindowOf ?? fit.Sample.Name);
        var model = Find(sample?["models"], "label", fit.Label);
        var bounds = new List<Parameter>();
        foreach (var (name, ends) in model?["bounds"] as JsonObject ?? [])
        {
            if (ends is JsonArray and [JsonValue lower, JsonValue upper]
                && lower.TryGetValue(out double least)
                && upper.TryGetValue(out double most))
            {
                bounds.Add(new Parameter(name, least, most));
            }
        }

        return bounds;
    }

    private static JsonObject? Find(JsonNode? list, string key, string value) =>
        (list as JsonArray)?.OfType<JsonObject>().FirstOrDefault(entry => entry[key]?.ToString() == value);
}
