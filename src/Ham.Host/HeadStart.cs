namespace Ham.Host;

/// <summary>
/// Most of one fit's time is the runtime loading and compiling code, so a second core starts on that at once.
/// A failure here is not lost: the command meets it when it comes to the same work.
/// </summary>
internal static class HeadStart
{
    /// <summary>Loads the built-in plugins and, if the arguments name two of them, tries those on a made-up market.</summary>
    public static void Rehearse(string[] args)
    {
        string Named(string flag) => Array.IndexOf(args, flag) is var at and >= 0 && at + 1 < args.Length ? args[at + 1] : ModelFlags.Default(flag);
        InBackground(() => Fit(Session.BuiltIn, Named("--model"), Named("--estimator")));
    }

    /// <summary>Starts to read a study's data, and then readies the output. The function waits for the data, and throws whatever reading it threw.</summary>
    public static Func<MarketData> Read(Node study, bool json)
    {
        var data = new Lazy<MarketData>(() => DataReader.Read(DataBinder.Peek(study)));
        InBackground(() =>
        {
            _ = data.Value;
            _ = json ? ResultJson.Format.FitResult : null;
            Console.Out.Flush();
        });
        return () => data.Value;
    }

    private static void Fit(PluginCatalog catalog, string modelName, string estimatorName)
    {
        var model = catalog.FromPlugins<IModel>().FirstOrDefault(known => known.Name == modelName);
        var estimator = catalog.FromPlugins<IEstimator>().FirstOrDefault(known => known.Name == estimatorName);
        if (model is not null && estimator is not null)
        {
            var configured = new ConfiguredModel(model, new(model.Options));
            var problem = new EstimationProblem { Model = configured, Sample = Trial.Neutral(configured, seed: 1), Options = new(estimator.Options), Starts = 1 };
            estimator.Estimate(problem, new WorkContext(1, 1, CancellationToken.None));
        }
    }

    private static void InBackground(Action work)
    {
        if (Environment.ProcessorCount > 1)
        {
            _ = Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }
}
