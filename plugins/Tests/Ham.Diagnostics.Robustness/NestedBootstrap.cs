namespace Ham.Diagnostics.Robustness;

/// <summary>A bootstrap's p-value, which is NaN where there is none, and what a reader must know of it.</summary>
internal sealed record BootstrapOutcome(double PValue, string? Note = null, Warning? Warning = null);

/// <summary>The lowest criterion of one of a pair's models on other rows, from the given points and some random ones.</summary>
/// <exception cref="HamException">There is none.</exception>
internal delegate LocalMinimum Refit(Fit fit, Sample sample, IReadOnlyList<double>[] from, WorkContext context);

/// <summary>The law of the difference in the criterion under the null, from data that the restricted model makes at its own minimum.</summary>
internal sealed class NestedBootstrap(NestedPair pair, Sample data, LocalMinimum restricted, LocalMinimum free, Refit refit)
{
    /// <summary>Differences this close are a tie, as when both models end at the same point and only the searches' rounding parts them.</summary>
    private const double Tie = 1e-6;

    private readonly SimulatedData simulated = new(pair.Small.Problem, restricted.Values) { Others = [pair.Large.Problem], Span = data };

    private ConfiguredModel Model => pair.Small.Problem.Model;

    public BootstrapOutcome Run(int draws, WorkContext context)
    {
        if (simulated.Refuse(pair.Small.Estimate, context.Part("trial")) is { } cause)
        {
            return Without($"under the restriction, {cause}.");
        }

        var refits = new Refits(draws, draw => [Draw(draw)], context);
        if (refits.Breakdown is { } breakdown)
        {
            return Without(breakdown);
        }

        // The data count as one more draw, so that the p-value is never zero.
        var observed = NestedPair.Difference(restricted, free);
        var pValue = (1.0 + refits.Results.Count(difference => difference[0] >= observed - Tie)) / (1 + refits.Results.Count);
        var notes = string.Join(' ', new[] { NoteOnSettings(), NoteOnAlignment() }.OfType<string>());
        var warning = refits.Warn("the bootstrap p") is { } failed ? failed with { Parameters = [pair.Label] } : null;
        return new BootstrapOutcome(pValue, notes.Length == 0 ? null : notes, warning);
    }

    private BootstrapOutcome Without(string reason) => new(double.NaN, $"{pair.Label} has no bootstrap p: {reason}");

    private string? NoteOnSettings()
    {
        var settings = Model.Model.Options.Where(option => option.Use == OptionUse.Simulation && Model.Options.Has(option.Name)).ToList();
        var names = string.Join(", ", settings.Select(option => option.Name));
        return settings.Count == 0 ? null : $"The markets of {pair.Small.Label} rest on options that no fit estimates ({names}). Set them to suit the data.";
    }

    private string? NoteOnAlignment() => data.Alignment is { } alignment
        ? $"The markets of {pair.Small.Label} follow the stated alignment, and the data the {alignment.Name} one."
        : null;

    private double Draw(WorkContext context)
    {
        var samples = simulated.Draw(context);
        var small = refit(pair.Small, samples[0], [restricted.Values], context.Part("restricted"));
        var large = refit(pair.Large, samples[1], [pair.Embed(small.Values), free.Values], context.Part("free"));
        return NestedPair.Difference(small, large);
    }
}
