using System.Text.Json;
using System.Text.Json.Nodes;

namespace Ham.Host;

/// <summary>The facts of a fit that a client would otherwise have to work out.</summary>
internal static class ClientDetails
{
    public static IEnumerable<(string Key, JsonNode? Value)> Of(FinishedFit finished, MarketData data)
    {
        var (task, fit) = finished;
        yield return ("frequency", data.Frequency.Name());
        if (data.Frequency == Frequency.Numbered)
        {
            yield return ("dateColumn", data.Columns.GetValueOrDefault("date"));
        }

        if (fit.Likelihood is { } likelihood)
        {
            // The estimator's count may include a noise that is not among the parameters, and its AIC is the record of it.
            yield return ("parameterCount", Math.Round((likelihood.Aic / 2) + likelihood.Value));
        }

        if (OtherLevel.DegreesOfFreedom(fit) is { } freedom)
        {
            yield return ("degreesOfFreedom", freedom);
        }

        if (fit.Paths is not null || (fit.Series is not null && !task.Model.Model.Parts.Fitted.Serves(task.Sample.Sample)))
        {
            yield return (SavedFile.FilteredKey, JsonSerializer.SerializeToNode(new(fit.Series, fit.Paths), ResultJson.Format.FilteredSeries));
        }
    }
}
