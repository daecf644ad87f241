namespace Ham.Reporting;

/// <summary>What a report calls itself and its samples, where the study gave no name.</summary>
internal static class Captions
{
    private const int MostModelsNamed = 4;

    public static string Title(StudyResults results)
    {
        if (results.Provenance.Study["title"]?.ToString() is { Length: > 0 } title)
        {
            return title;
        }

        static string Named(IEnumerable<string> labels) => Wording.List(labels.Distinct(), MostModelsNamed);
        if (results.MonteCarlo.Count > 0)
        {
            var (models, estimators) = (results.MonteCarlo.Select(result => result.Model), results.MonteCarlo.Select(result => result.Estimator));
            return $"Monte Carlo study of {Named(models)} by {Named(estimators)}";
        }

        var own = results.Fits.Where(fit => !fit.Benchmark).Select(fit => fit.Label).ToList();
        var data = results.Provenance.Data is { } source ? $" on {source.File}" : "";
        return own.Count == 0 ? $"Diagnostics{data}" : $"Estimates of {Named(own)}{data}";
    }

    /// <summary>A sample's name, or words for the one that a study makes up from its dates: "all", "1991..2013" or "2006..2006".</summary>
    public static string Sample(string name) => name == SampleEntry.WholeName ? "the whole sample" : name.Split("..") switch
    {
        [var from, var to] when IsDate(from) && from == to => from,
        [var from, var to] when IsDate(from) && IsDate(to) => $"{from} to {to}",
        [var from, ""] when IsDate(from) => $"{from} onward",
        ["", var to] when IsDate(to) => $"the sample up to {to}",
        _ => name,
    };

    public static bool IsNamed(string sample) => Sample(sample) == sample;

    /// <summary>A fit, or a sample where there is no model.</summary>
    public static string Subject(string sample, string? model, string? estimator)
    {
        if (model is null)
        {
            return IsNamed(sample) ? sample : Capitalised(Sample(sample));
        }

        return sample == SampleEntry.WholeName ? $"{model} by {estimator}" : $"{model} by {estimator} on {Sample(sample)}";
    }

    private static string Capitalised(string words) => char.ToUpperInvariant(words[0]) + words[1..];

    private static bool IsDate(string text) => text.Length > 0 && DateBound.Parse(text) is not null;
}
