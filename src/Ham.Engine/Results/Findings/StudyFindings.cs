namespace Ham.Engine;

/// <summary>The sentences that open a report. They follow from the results alone, so an older results file has them too.</summary>
internal static class StudyFindings
{
    /// <summary>With more samples than this, a winner for each would fill the first screen.</summary>
    private const int MostSamplesNamed = 4;

    public static List<Finding> Of(StudyResults results)
    {
        List<Finding> findings =
        [
            .. Stopped(results),
            .. results.Reference is { } reference ? ReferenceFindings.Of(reference) : Winners(results),
            .. FitFindings.Of(results.Fits, results.Comparison),
            .. MonteCarloFindings.Of(results.MonteCarlo),
            .. Answers(results),
            .. FitFindings.OtherWarnings(results.Fits),
            .. Diagnostics(results),
        ];
        return [.. findings.OrderBy(finding => finding.IsCaution)];
    }

    private static IEnumerable<Finding> Stopped(StudyResults results)
    {
        var evidence = results.MonteCarlo.Count > 0 ? Evidence.MonteCarlo : Evidence.Fits;
        return results.Complete ? [] : [Finding.Answer("The run was stopped, so these findings are of the finished tasks only.", evidence)];
    }

    private static IEnumerable<Finding> Winners(StudyResults results)
    {
        var fits = results.Fits.Where(fit => fit is { Status: FitStatus.Ok, Sample.WindowOf: null }).ToLookup(fit => fit.Sample.Name);
        var rankings = results.Rankings.ToLookup(ranking => ranking.Sample);
        var measures = results.Comparison.Where(measure => measure.Series is null).ToLookup(measure => measure.Sample);
        List<Finding> Contest(string sample)
        {
            var isOfMarkets = results.Fits.Any(fit => (fit.Sample.WindowOf ?? fit.Sample.Name) == sample && fit.ObservedSeries is null);
            var leaders = rankings[sample].SelectMany(ranking => RankedWinner.Of(ranking, isOfMarkets ? "the return" : "the observed series"));
            List<Finding> ranked = [.. leaders, .. UnrankedWinner.BySimulation([.. fits[sample]])];
            return ranked.Count > 0 ? ranked : [.. UnrankedWinner.Of([.. fits[sample]], [.. measures[sample]])];
        }

        var samples = fits.Select(sample => sample.Key).Union(rankings.Select(sample => sample.Key)).ToList();
        var contests = samples.Select(sample => (Sample: sample, Findings: Contest(sample))).Where(each => each.Findings.Count > 0).ToList();
        foreach (var (sample, findings) in contests.Take(MostSamplesNamed))
        {
            foreach (var finding in findings)
            {
                yield return samples.Count == 1 ? finding : finding with { Text = $"Sample {sample}: {finding.Text}" };
            }
        }

        if (contests.Count > MostSamplesNamed)
        {
            var rest = Wording.Count(contests.Count - MostSamplesNamed, "more sample");
            yield return Finding.Answer($"The tables compare the models on {rest}.", Evidence.Fits);
        }
    }

    /// <summary>What diagnostics say in their own words, after the fit that each is about.</summary>
    private static IEnumerable<Finding> Answers(StudyResults results)
    {
        var hasOneSample = results.Diagnostics.DistinctBy(result => result.Sample).Count() == 1;
        string Told(DiagnosticResult result)
        {
            var fit = result.Model is null || results.Fits.Count(fit => !fit.Benchmark) == 1 ? "" : $"{result.Model} by {result.Estimator}: ";
            return $"{(hasOneSample ? "" : $"Sample {result.Sample}: ")}{fit}{result.Answer}";
        }

        foreach (var answered in results.Diagnostics.Where(result => result.Answer is not null).GroupBy(result => result.Label))
        {
            var rest = answered.Count() - MostSamplesNamed;
            string[] more = rest > 0 ? [$"The diagnostic '{answered.Key}' has {Wording.Count(rest, "more answer")}."] : [];
            foreach (var text in answered.Take(MostSamplesNamed).Select(Told).Concat(more))
            {
                yield return Finding.Answer(text, Evidence.Diagnostics);
            }
        }
    }

    private static IEnumerable<Finding> Diagnostics(StudyResults results)
    {
        var failed = results.Diagnostics.Where(result => result.Status == DiagnosticStatus.Failed)
            .Select(result => result.Label)
            .Distinct()
            .ToList();
        if (failed.Count > 0)
        {
            yield return Finding.Caution($"Diagnostics that failed at least once: {Wording.List(failed)}.", Evidence.Diagnostics);
        }

        var warned = results.Diagnostics.Where(result => result.Warnings.Count > 0 && !results.IsRanking(result))
            .GroupBy(result => result.Label, result => result.Warnings.Select(warning => warning.Code))
            .Select(group => $"{group.Key} ({string.Join(", ", group.SelectMany(codes => codes).Distinct())})")
            .ToList();
        if (warned.Count > 0)
        {
            yield return Finding.Caution($"Diagnostics that warn: {Wording.List(warned)}.", Evidence.Diagnostics);
        }
    }
}
