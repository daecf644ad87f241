namespace Ham.Diagnostics.Robustness;

internal sealed class Sensitivity : IFitDiagnostic
{
    public string Name => "sensitivity";

    public string Description => "How each moment moves each estimate, which moments drive a rejection, and the fit under other tuning constants and bootstrap schemes";

    public bool TakesAnyData => true;

    public Findings Run(Fit fit, OptionValues options, WorkContext context)
    {
        var tuning = TuningSensitivity.Run(fit, context);
        if (fit.Estimate.Moments is null)
        {
            return tuning.Tables.Count > 0 ? tuning : new Findings { NotApplicable = "The fit has no moments and no tuning constants." };
        }

        fit = OmittedParameters.HoldOutsideMoments(fit);
        var cue = new Cue(fit);
        var (values, count) = (new SeriesMatrix(cue.Moments.Moments.Count, cue.Moments.Length), cue.Moments.Moments.Count);
        var (variance, solver) = (new LongRunVariance(count, values.Length, cue.Window), new VarianceSolver(count));
        cue.Moments.Evaluate([.. fit.Estimate.Values], values);
        variance.Compute(values);
        if (!solver.TryFactor(variance.Matrix))
        {
            return tuning with { Warnings = [.. tuning.Warnings, .. MomentProblems.ExplainSingularity(cue.Moments, cue.Window, fit.Estimate.Values)!.Warnings] };
        }

        double[] errors = [.. Enumerable.Range(0, count).Select(i => Math.Sqrt(variance.Matrix[i * (count + 1)] / values.Length))];
        Table[] shifts = fit.Problem.Model.Parameters.Count == 0 ? [] : [Shifts(fit, cue, solver, errors)];
        var drivers = Drivers(fit, cue, [.. errors.Select((error, i) => variance.Means[i] / error)], context);
        return tuning with { Tables = [.. shifts, drivers, .. tuning.Tables] };
    }

    /// <summary>Λ = -(H' Ω⁻¹ H)⁻¹ H' Ω⁻¹ of Andrews, Gentzkow and Shapiro (2017), in standard errors of both sides.</summary>
    private static Table Shifts(Fit fit, Cue cue, VarianceSolver variance, double[] momentErrors)
    {
        var parameters = fit.Problem.Model.Parameters;
        var jacobian = Derivatives.OfMeans(cue.Moments, parameters, fit.Estimate.Values);
        var inverse = Information.Efficient(jacobian, variance, 1, parameters).Matrix;
        var weighted = Array.ConvertAll(jacobian, column =>
        {
            var solved = new double[column.Length];
            variance.SolveTransposed(column, solved);
            return solved;
        });
        double Shift(int i, int j) =>
            -weighted.Select((column, l) => double.IsNaN(inverse[l][l]) ? 0 : inverse[j][l] * column[i]).Sum() * momentErrors[i] / Math.Sqrt(inverse[j][j] / cue.Moments.Length);
        return new(
            "moments",
            "How far each moment moves each estimate",
            ["moment", .. parameters.Select(parameter => parameter.Name)],
            [.. cue.Moments.Moments.Select((moment, i) => (Cell[])[moment.Name, .. parameters.Select((_, j) => (Cell)Shift(i, j))])])
        {
            Notes = ["The change in the estimate, in its standard errors, if the moment's mean were one of its own standard errors higher. It is local, and ignores the bounds."],
        };
    }

    private static Table Drivers(Fit fit, Cue cue, double[] studentised, WorkContext context)
    {
        var moments = cue.Moments.Moments;
        var all = cue.Minimum(context);
        var without = new double?[moments.Count];
        var model = fit.Problem.Model;

        // Dropping the only moment that has some parameter frees no degree of freedom, so there is nothing to test.
        var spare = Enumerable.Range(0, moments.Count > Math.Max(1, model.Parameters.Count) ? moments.Count : 0)
            .Where(i => OmittedParameters.Of(model, cue.CreateMoments(model, without: i)).Count == 0).ToList();
        context.For(spare.Count, k =>
        {
            var i = spare[k];
            without[i] = cue.Minimum(context.Part($"without {i}"), without: i, all?.Values)?.Criterion;
        });
        Cell[] Row(Moment moment, int i) =>
        [
            moment.Name, moment.Description, studentised[i], without[i], all?.Criterion - without[i],
            all?.Criterion - without[i] is { } fall ? MomentProblems.ChiSquared("", fall, 1).PValue : null,
        ];
        return new("drivers", "Which moments drive the test", ["moment", "what it matches", "mean / std. error", "J without it", "fall in J", "p-value"], [.. moments.Select(Row)])
        {
            Notes = ["The model is estimated again without each moment. The fall in the continuously updated J is χ² on one degree of freedom if that moment holds and the others identify the model."],
        };
    }
}
