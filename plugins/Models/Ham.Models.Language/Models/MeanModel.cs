namespace Ham.Models.Language;

/// <summary>A file with nothing hidden, whose mean can therefore be computed down the data.</summary>
internal class MeanModel(ModelFile file) : FileModel(file), IReturnModel, IMomentModel, IErrorModel
{
    public IReturnFunction CreateReturns(Sample sample, OptionValues options)
    {
        var label = File.Declarations.Outputs.GetValueOrDefault(Words.Fraction)?.Label;
        return new FittedReturns(File.With(options), sample, label ?? "agents");
    }

    public IMomentFunction CreateMoments(Sample sample, OptionValues options)
    {
        var model = File.With(options);
        return model.Equations.Moments.Count > 0 ? new RowMoments(model, "moments", () => model.Equations.Moments, sample) : new DefaultMoments(model, sample);
    }

    public IMomentFunction CreateErrors(Sample sample, OptionValues options)
    {
        var model = File.With(options);
        return RowMoments.OfOne(model, "the error", model.Equations.Market.Error, sample);
    }

    public IReadOnlyList<double>? Observed(Sample sample, OptionValues options, IReadOnlyList<double> theta)
    {
        var model = File.With(options);
        var market = model.Equations.Market;
        if (market.Mean == market.FittedReturn)
        {
            return null;
        }

        var rows = model.Rows("the observed variable", () => [market.Observed], sample);
        rows.Evaluate([.. theta]);
        return [.. rows[0]];
    }

    /// <summary>Each row's fundamental is drawn anew from its law, given the data's past.</summary>
    protected Sample RedrawFundamental(Sample sample, IReadOnlyList<double> theta, OptionValues options, SeededRandom random)
    {
        var model = File.With(options);
        var rows = new RowEvaluator(model.RowPlan("fundamental", () => [model.Equations.Data.Fundamental.Now!]), sample, model.Width, random);
        rows.Evaluate([.. theta]);
        return sample with { Fundamental = [.. rows[0]] };
    }
}

internal sealed class ResamplingMeanModel(ModelFile file) : MeanModel(file), IResamplingModel
{
    public Sample Resample(Sample sample, IReadOnlyList<double> theta, OptionValues options, SeededRandom random) =>
        RedrawFundamental(sample, theta, options, random);
}
