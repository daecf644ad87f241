namespace Ham.Models.Language;

/// <summary>Warns where a fit does not take a model file as its author may think.</summary>
public sealed class ModelFileCheck : IFitCheck
{
    internal const string NoFundamental = "no-fundamental", LawLeftOut = "law-left-out";

    public string Name => "model-file";

    public string Description => "Warns of lines in a model file that a fit does not take as they read";

    public IEnumerable<Warning> Check(Fit fit)
    {
        var configured = fit.Problem.Model;
        if (configured.Model is not FileModel { File: var file })
        {
            yield break;
        }

        var equations = file.With(configured.Options).Equations;
        var source = equations.Source.Name;
        foreach (var call in equations.IdleCalls)
        {
            yield return new(WarningCodes.NoEffect, $"In {source}, {Messages.IdleCall(call)}");
        }

        if (!fit.Problem.Sample.HasFundamental && equations.Reads.ContainsKey(equations.Data.Fundamental))
        {
            yield return new(NoFundamental, Messages.NoFundamental(source));
        }

        foreach (var (line, parameters) in fit.Estimate.Likelihood is null ? [] : Explanations.DataLaws(equations, file.Declarations))
        {
            string[] free = [.. parameters.Order().Select(index => file.Parameters[index].Name).Except(configured.Fixed.Keys)];
            if (free.Length > 0)
            {
                var effect = $"So only the market's equation informs {string.Join(" and ", free)}.";
                yield return new(LawLeftOut, $"In {source}, {Messages.LawLeftOut(line)} {effect}") { Parameters = free };
            }
        }
    }
}
