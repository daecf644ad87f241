namespace Ham.Engine;

/// <summary>Tries whether a model's parameters come back from data simulated at their typical values.</summary>
/// <param name="model">The model.</param>
/// <param name="isFromFile">A model file's simulator and equations come from one text and cannot disagree, so a miss shows only weak identification.</param>
/// <param name="estimators">The estimators to try.</param>
/// <param name="context">The threads and the randomness to use.</param>
internal sealed class RecoveryCheck(ConfiguredModel model, bool isFromFile, IEnumerable<IEstimator> estimators, WorkContext context)
{
    private const string Rule = "parameters recovered";

    public CheckResult Run()
    {
        var applicable = estimators
            .Where(estimator => (model.Parts.IsMarket || estimator.TakesAnyData) && estimator.RefuseModel(model.Model) is null)
            .ToList();
        var candidates = applicable.TrueForAll(estimator => estimator.IsCostly) ? applicable : applicable.FindAll(estimator => !estimator.IsCostly);
        if (WhyNotApplicable(candidates) is { } reason)
        {
            return new(Rule, null, reason);
        }

        try
        {
            return Judge(Trial.Simulate(model.Model), candidates);
        }
        catch (HamException exception) when (isFromFile)
        {
            return CheckResult.Note(Rule, $"not at the typical values, {model.Show(Trial.Typical(model))}. {exception.Message}");
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            return CheckResult.Failure(Rule, exception);
        }
    }

    private string? WhyNotApplicable(List<IEstimator> candidates)
    {
        if (!model.Parts.Simulator.Exists)
        {
            return "it has no simulator";
        }

        if (model.Parameters.Count == 0)
        {
            return "it has no parameters";
        }

        return isFromFile && candidates.Count == 0 ? "no estimator applies to it" : null;
    }

    private CheckResult Judge(Trial trial, List<IEstimator> candidates)
    {
        if ((model.Parts.Fitted.Exists || model.Parts.Moments.Exists) && FindHidden(trial) is { } hidden)
        {
            return hidden;
        }

        if (candidates.Count == 0 && !model.Parts.IsMarket)
        {
            return new(Rule, null, "no estimator of systems applies to it");
        }

        var usable = candidates.FindAll(estimator => estimator.Refuse(trial.Problem(estimator)) is null);
        if (usable.Count == 0)
        {
            return isFromFile
                ? new(Rule, null, $"no estimator takes its simulated market: {candidates[0].Refuse(trial.Problem(candidates[0]))}")
                : new(Rule, false, "no estimator accepts the model");
        }

        var (misses, undecided) = (new List<string>(), new List<string>());
        foreach (var estimator in usable)
        {
            var estimate = estimator.Estimate(trial.Problem(estimator), context);
            if (trial.Miss(estimator, estimate, context) is { } miss)
            {
                (trial.CannotBeJudged(estimate) ? undecided : misses).Add(miss);
            }
        }

        if (misses.Count > 0)
        {
            return Missed(trial, string.Join("; ", misses));
        }

        return undecided.Count == 0
            ? new(Rule, true)
            : new(Rule, null, $"undecided, since an estimate on a bound has no standard error: {string.Join("; ", undecided)}");
    }

    private CheckResult Missed(Trial trial, string misses)
    {
        var truth = model.Show(trial.Truth);
        if (model.Parts.NeedOfData() is not null)
        {
            return CheckResult.Note(Rule, $"undecided, since its simulator needs data and was given made-up data. Simulated at {truth}, {misses}");
        }

        return isFromFile
            ? CheckResult.Note(Rule, $"only weakly, which is no mistake in the file. Simulated at the typical values, {truth}, {misses}")
            : new(Rule, false, $"simulated at {truth}, the parameters' Typical values, {misses}");
    }

    /// <summary>A file often leaves its typical values at the middle of the bounds, where a zero can hide a parameter by chance.</summary>
    private CheckResult? FindHidden(Trial trial)
    {
        var outputs = ModelOutputs.Evaluator(model, trial.Sample);
        if (Recoverability.Find(model.Parameters, [.. trial.Truth], outputs) is not { } hidden)
        {
            return null;
        }

        if (!isFromFile || (hidden.IsCollinear && Recoverability.Find(model.Parameters, Trial.NearTypical(model), outputs) == hidden))
        {
            return new(Rule, false, hidden.Complaint);
        }

        var finding = $"{hidden.Parameter} has no effect of its own on any return, moment or density";
        return CheckResult.Note(Rule, $"at the typical values, {model.Show(trial.Truth)}, {finding}. Choose others, or hold it fixed in a fit");
    }
}
