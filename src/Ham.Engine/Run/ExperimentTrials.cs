namespace Ham.Engine;

/// <summary>Finds out whether an experiment's pair can work, on as short a market as will tell.</summary>
internal sealed class ExperimentTrials(CancellationToken cancellation)
{
    /// <summary>Long enough for any default setting, and simulated in a millisecond.</summary>
    private const int ShortMarket = 1000;
    private const int Growth = 8;
    private const int Seeds = 3;

    private bool hasRefused;

    /// <summary>A short market's refusal may only be for its length, so longer ones are tried, unless the study is refused already.</summary>
    public string? Refusal(Experiment experiment)
    {
        var model = experiment.Model.Model;
        if (Simulations.RefuseWithoutData(model) is { } needsData)
        {
            return needsData.TrimEnd('.');
        }

        var full = experiment.Spec.Periods;
        for (var periods = Math.Min(ShortMarket, full); ; periods = (int)Math.Min((long)periods * Growth, full))
        {
            var refusal = RefusalAt(experiment, periods);
            if (refusal is not null && periods == full)
            {
                hasRefused = true;
                return refusal;
            }

            if (refusal is null || hasRefused)
            {
                return null;
            }
        }
    }

    private string? RefusalAt(Experiment experiment, int periods)
    {
        if (Prepare(experiment, periods) is not { } trial)
        {
            return null;
        }

        var ofMethods = experiment.Methods.Select(method =>
            trial.Sample.RefuseComponent(method.Diagnostic) ?? (method.Diagnostic as IFitDiagnostic)?.Refuse(trial.Problem, method.Options));
        return trial.FindRefusal() ?? ofMethods.OfType<string>().FirstOrDefault();
    }

    /// <summary>A market that explodes is a failed replication, and says nothing of whether the pair can work.</summary>
    private FitTask? Prepare(Experiment experiment, int periods)
    {
        for (var seed = 0; seed < Seeds; seed++)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                return experiment.Prepare(new WorkContext(seed, 1, cancellation), periods);
            }
            catch (HamException)
            {
                continue;
            }
        }

        return null;
    }
}
