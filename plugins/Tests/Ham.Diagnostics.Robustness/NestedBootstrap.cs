namespace Ham.Diagnostics.Robustness;

/// <summary>A bootstrap's p-value, which is NaN where there is none, and what a reader must know of it.</summary>
internal sealed record BootstrapOutcome(double PValue, string? Note = null, Warning? Warning = null);

/// <summary>The law of the difference in J under the null, from markets that the restricted model makes at its own minimum.</summary>
internal sealed class NestedBootstrap(NestedPair pair, Sample data, LagWindow window, LocalMinimum restricted, LocalMinimum free)
{
    /// <summary>Errors below this share of the return's spread are those of arithmetic: the model has no noise.</summary>
    private const double Noiseless = 1e-4;

    /// <summary>With more draws lost than this share, those that are left no longer stand for the fitted model.</summary>
    private const double MostFailures = 0.5;

    private ConfiguredModel Model => pair.Small.Problem.Model;

    public BootstrapOutcome Run(int draws, int searches, WorkContext context)
    {
        if (Refuse(context.Part("trial")) is { } refusal)
        {
            return Without(refusal);
        }

        var (differences, causes) = (new double[draws], new string?[draws]);
        context.For(draws, draw =>
        {
            try
            {
                differences[draw] = Draw(searches, context.Part($"draw {draw}"));
            }
            catch (HamException exception)
            {
                (differences[draw], causes[draw]) = (double.NaN, exception.Message);
            }
        });

        var failures = causes.OfType<string>().ToList();
        if (failures.Count > MostFailures * draws)
        {
            return Without($"{failures.Count} of {draws} draws failed. {failures[0]}");
        }

        // The data count as one more draw, so that the p-value is never zero.
        var observed = NestedPair.Difference(restricted, free);
        var pValue = (1.0 + differences.Count(difference => difference >= observed)) / (1 + draws - failures.Count);
        var notes = string.Join(' ', new[] { NoteOnSettings(), NoteOnAlignment() }.OfType<string>());
        return new BootstrapOutcome(pValue, notes.Length == 0 ? null : notes, failures.Count == 0 ? null : FailedDraws(failures, draws));
    }

    private BootstrapOutcome Without(string reason) => new(double.NaN, $"{pair.Label} has no bootstrap p: {reason}");

    private Warning FailedDraws(List<string> failures, int draws) =>
        new("failed-draws", $"{failures.Count} of {draws} draws failed and are left out of the bootstrap p. {failures[0]}") { Parameters = [pair.Label] };

    private string? Refuse(WorkContext context)
    {
        if (!Model.Parts.Simulator.Exists)
        {
            return "the restricted model cannot be simulated, since it has no simulator.";
        }

        if (data.LooksAhead)
        {
            return $"the {data.Alignment!.Name} alignment cannot be simulated, since its returns answer to later data. Set alignment to stated.";
        }

        if (pair.Small.Estimate.Warnings.FirstOrDefault(warning => warning.Code == OmittedParameters.NotEstimated) is { } kept)
        {
            return $"the restricted model cannot be simulated, since nothing estimates {string.Join(" or ", kept.Parameters)}. Fix it at a value.";
        }

        return HasNoNoise(context)
            ? "the restricted model has no noise, so it would fit its own simulated markets exactly. Give both models noise."
            : null;
    }

    private bool HasNoNoise(WorkContext context)
    {
        if (!Model.Parts.Fitted.Exists)
        {
            return false;
        }

        try
        {
            // Detrending would add errors of its own.
            var sample = new SimulatedSample(Simulate(context), data with { IsDetrended = false }).InPlaceOf(pair.Small.Problem.Sample);
            var fitted = FittedSeries.Of(Model, sample, restricted.Values);
            double[] errors = [.. FittedSeries.SharedRows(sample, [fitted]).Select(t => sample.Return[t] - fitted.Return[t])];
            return errors.Length > 1 && Series.StandardDeviation(errors) <= Noiseless * Series.StandardDeviation(sample.Return.AsSpan());
        }
        catch (HamException)
        {
            // One market that explodes says nothing of the rest. The draws count such failures.
            return false;
        }
    }

    private string? NoteOnSettings()
    {
        var settings = Model.Model.Options.Where(option => option.Use == OptionUse.Simulation && Model.Options.Has(option.Name)).ToList();
        var names = string.Join(", ", settings.Select(option => option.Name));
        return settings.Count == 0 ? null : $"The markets of {pair.Small.Label} rest on options that no fit estimates ({names}). Set them to suit the data.";
    }

    private string? NoteOnAlignment() => data.Alignment is { } alignment
        ? $"The markets of {pair.Small.Label} follow the stated alignment, and the data the {alignment.Name} one."
        : null;

    private double Draw(int searches, WorkContext context)
    {
        var market = new SimulatedSample(Simulate(context), data);
        LocalMinimum Refit(Fit fit, IReadOnlyList<double>[] from, string name)
        {
            var sample = market.InPlaceOf(fit.Problem.Sample);
            var problem = fit.Problem with { Sample = sample, At = null, StartingPoints = from, Starts = from.Length + searches };
            var set = fit.Estimate.Moments!.Value;
            CueCriterion Criterion() => new(problem.Model.CreateMoments(sample, set), window);
            var search = MultiStart.Minimize(problem, Criterion, context.Part(name));
            return search.Minima is [var best, ..] ? best : throw new HamException($"{fit.Label} has no finite J on a simulated market.");
        }

        var small = Refit(pair.Small, [restricted.Values], "restricted");
        var large = Refit(pair.Large, [pair.Embed(small.Values), free.Values], "free");
        return NestedPair.Difference(small, large);
    }

    private SimulatedMarket Simulate(WorkContext context)
    {
        int Periods(Fit fit)
        {
            var model = fit.Problem.Model;
            var lags = Math.Max(0, model.Parts.Lags?.Invoke(data.MovingAverage) ?? 0);
            return fit.Problem.Sample.Length + lags;
        }

        var periods = Math.Max(data.Length + data.MovingAverage, Math.Max(Periods(pair.Small), Periods(pair.Large)));
        var market = Model.Parts.Simulator.Create(new SimulationRequest
        {
            Theta = Model.Expand([.. restricted.Values]),
            Options = Model.Options,
            Periods = periods,
            Random = context.Random("market"),
            MovingAverage = data.MovingAverage,
            Conventions = data.Conventions,
            Data = SimulatedSample.Lengthen(pair.Small.Problem.Sample, periods),
            Cancellation = context.Cancellation,
        });
        IReadOnlyList<double>[] optional = [market.RemovedTrend, market.Dividend, .. market.Series.Values];
        IReadOnlyList<double>[] columns = [market.Price, market.Fundamental, .. optional.Where(column => column.Count > 0)];
        return columns.All(column => column.Count == periods && column.All(double.IsFinite))
            ? market
            : throw new HamException($"The simulator of model '{Model.Model.Name}' did not give {periods} finite values of each series.");
    }
}
