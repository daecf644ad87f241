namespace Ham.Diagnostics.Ranking;

/// <summary>Compares every fit with every other and with the benchmarks: in sample or, on windows, out of it.</summary>
internal sealed class RankingDiagnostic : ISampleDiagnostic, IWindowComparison, INeedsBenchmarks
{
    private const int FewestRows = 3;
    private const double AfterScores = 0.5;

    public string Name => "ranking";

    public string Description => "Ranks all fits, a random walk and GARCH or a VAR by likelihood, with Vuong's tests and the model confidence set";

    public bool TakesAnyData => true;

    /// <summary>Those of a market. A system's have no fixed list of parameters, so <see cref="Field"/> adds them.</summary>
    public IReadOnlyList<(string Model, string Estimator)> Benchmarks(OptionValues options) => [("random-walk", "ml"), ("garch", "ml")];

    public Findings Run(Sample sample, IReadOnlyList<Fit> fits, OptionValues options, WorkContext context)
    {
        var contestants = new Contestant[fits.Count];
        var done = 0;
        context.For(fits.Count, index =>
        {
            contestants[index] = Contestant.InSample(fits[index], context);
            context.Report(AfterScores * Interlocked.Increment(ref done) / fits.Count);
        });
        return Rank(contestants, fitOn => Contestant.InSample(fitOn(fits[0].Problem.Sample), context), outOfSample: false, context);
    }

    public Findings Compare(IReadOnlyList<IReadOnlyList<Window>> fits, OptionValues options, WorkContext context)
    {
        if (fits.Any(windows => windows[0].Continued is null))
        {
            return new Findings { NotApplicable = "Forecasts need an alignment that does not look ahead, such as stated." };
        }

        WorkContext ForFit(int index) => context.Watched(share => context.Report(AfterScores * (index + share) / fits.Count));
        Contestant[] contestants = [.. fits.Select((windows, index) => Contestant.OutOfSample(windows, ForFit(index))).OfType<Contestant>()];
        Contestant Enter(Func<Sample, Fit> fitOn)
        {
            var windows = fits.First(own => own.Any(window => window.Fit is not null));
            return Contestant.OutOfSample([.. windows.Select(window => window with { Fit = fitOn(window.Sample) })], context.Watched(_ => { }))!;
        }

        return Rank(contestants, Enter, outOfSample: true, context);
    }

    private static Findings Rank(Contestant[] contestants, Func<Func<Sample, Fit>, Contestant> enter, bool outOfSample, WorkContext context)
    {
        if (contestants.Length == 0)
        {
            return new Findings { NotApplicable = "No fit has an estimate." };
        }

        var contest = new Contest(Field.Of(contestants, enter), outOfSample);
        if (contest.Rows < FewestRows && contestants.All(contestant => contestant.Fit.Estimate.Simulation is null))
        {
            var remedy = outOfSample ? "Use shorter windows, or a sample that goes on after them." : "A fit needs a density, or an equation for the return.";
            return new Findings { NotApplicable = $"The fits share fewer than {FewestRows} rows to be judged on. {remedy}" };
        }

        var ranking = contest.Rank(context.Watched(share => context.Report(AfterScores + ((1 - AfterScores) * share))));
        return new Findings { Ranking = ranking, Tables = RankingTables.Of(contest, ranking), Warnings = contest.Warnings };
    }
}
