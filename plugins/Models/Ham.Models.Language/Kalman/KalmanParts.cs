namespace Ham.Models.Language;

/// <summary>A file's parts for the Kalman filter. Whether they serve depends on its constants, and on the cells that the data lack.</summary>
internal sealed class KalmanParts(ModelFile file, OptionValues options)
{
    public const string NoPath = "no-path";

    public Part<Func<Sample, IStateSpace>> StateSpace => Where<IStateSpace>(sample => new FileStateSpace(On(sample), sample), Refuse);

    public Part<Func<Sample, IMomentFunction>> Density => Where<IMomentFunction>(CreateDensity, sample => Refuse(sample) ?? RefuseLongState(sample));

    /// <summary>Which filter a fit takes, and why no better one; nothing for a model with no hidden variable.</summary>
    public IEnumerable<string> Describe(ModelParts parts)
    {
        var model = file.With(options);
        if (model.Equations.Hidden.Count == 0)
        {
            yield break;
        }

        string? WhyNot(string filter) => filter == Filters.Kalman ? LinearGaussian.Of(model).WhyNot : Filters.WhyNot(filter, parts);
        var best = Filters.All.FirstOrDefault(filter => WhyNot(filter) is null);
        yield return $"filter: {best ?? "none"}";
        foreach (var filter in Filters.All.TakeWhile(filter => filter != (best ?? Filters.Bootstrap)))
        {
            yield return $"not {filter}: {WhyNot(filter)}";
        }
    }

    public IEnumerable<Warning> Check(Fit fit)
    {
        var isKalman = fit.Estimate.Choices.GetValueOrDefault(Filters.Name) == Filters.Kalman;
        static Warning LeftOut(KeyValuePair<string, string> output) => new(
            NoPath, $"The Kalman filter gives no path of {output.Key}, since {output.Value}. The likelihood does not depend on it. Set 'particles' to get one.");
        return isKalman ? StateSpacePlan.Of(On(fit.Problem.Sample)).LeftOut.Select(LeftOut) : [];
    }

    private CompiledModel On(Sample sample) => file.On(sample, options);

    private string? Refuse(Sample sample) => LinearGaussian.Of(On(sample)).WhyNot;

    private string? RefuseLongState(Sample sample) =>
        LinearGaussian.Of(On(sample)).Carried.Count > KalmanRecursion.LongestState ? "the state is too long to compile its filter" : null;

    /// <summary>A file with laws has a likelihood in any case, so it is not examined until a fit asks.</summary>
    private Part<Func<Sample, T>> Where<T>(Func<Sample, T> create, Func<Sample, string?> refuse)
    {
        var written = file.AsWritten.Equations;
        var mayBeHidden = written.Hidden.Count > 0 || written.IsSystem;
        var absence = mayBeHidden && written.Observed.LogDensity is not null ? null
            : written.Hidden.Count == 0 ? "the model has no hidden variable"
            : LinearGaussian.Of(file.AsWritten).WhyNot;
        return absence is null ? new(create) { RefuseData = refuse } : new(absence);
    }

    private RowMoments CreateDensity(Sample sample)
    {
        var model = On(sample);
        var logDensity = model.Plan("the Kalman recursion", () => KalmanRecursion.LogDensity(LinearGaussian.Of(model)));
        return RowMoments.OfOne(model, "the Kalman filter's log density", logDensity, sample);
    }
}
