namespace Ham.Models.Language;

/// <summary>A name where an expression uses it.</summary>
internal sealed record Mention(string Name, Place Place, bool IsLagged);

/// <summary>What follows from which names each line uses, before any value is known.</summary>
internal static class Mentions
{
    public static IEnumerable<Mention> In(Expression expression, bool isLagged = false) => expression switch
    {
        NameExpression name => [new Mention(name.Name, name.Place, isLagged)],
        LagExpression lag => In(lag.Operand, isLagged: true).Concat(In(lag.Periods)),
        ElementExpression { Periods: { } periods } element => [.. In(element.Array, isLagged: true), .. In(element.Position, isLagged), .. In(periods)],
        ElementExpression element => In(element.Array, isLagged).Concat(In(element.Position, isLagged)),
        CallExpression call => call.Arguments.Prepend(call.Function).SelectMany(part => In(part, isLagged)),
        _ => expression.Parts.SelectMany(part => In(part, isLagged)),
    };

    /// <summary>The names on a line's right side, less its law and a function's own arguments.</summary>
    public static IEnumerable<Mention> Of(ValueStatement statement) => statement switch
    {
        FunctionStatement function => In(function.Value).ExceptAll([.. function.Arguments.Select(argument => argument.Name)]),
        { IsLaw: true, Value: CallExpression law } => law.Arguments.SelectMany(argument => In(argument)),
        _ => In(statement.Value),
    };

    /// <summary>The functions and the definitions that are no states, each after those that it uses. Cycles among them are mistakes.</summary>
    public static List<ValueStatement> InOrder(Declarations file, Mistakes mistakes)
    {
        var defined = file.Named<ValueStatement>().Where(statement => !file.IsState(statement.Name)).ToDictionary(statement => statement.Name);
        IReadOnlyList<ValueStatement> Used(ValueStatement statement) =>
            [.. Of(statement).Select(mention => defined.GetValueOrDefault(mention.Name)).OfType<ValueStatement>().Distinct()];

        var blamed = new HashSet<string>();
        return Walk.InputsFirst(defined.Values, Used, onCycle: path =>
        {
            List<ValueStatement> cycle = mistakes.IsFull ? [] : [.. path];
            if (cycle.Count > 0 && cycle.TrueForAll(statement => blamed.Add(statement.Name)))
            {
                ReportCycle(cycle, file, mistakes);
            }
        });
    }

    /// <summary>Reports each parameter from which no chain of names leads to anything that is estimated or shown.</summary>
    public static void RequireParametersUsed(Declarations file, Mistakes mistakes)
    {
        var inMoments = file.All<MomentStatement>()
            .SelectMany(moment => moment.Near is { } near ? new[] { moment.Value, near.Distance, near.Bandwidth } : [moment.Value])
            .SelectMany(expression => In(expression));
        var inLaws = file.DataLaws.Values.Concat(file.Explained).SelectMany(Of)
            .Concat(file.All<PriorStatement>().SelectMany(prior => prior.Law.Parts).SelectMany(argument => In(argument)))
            .Concat(file.All<CorrelationStatement>().SelectMany(line => In(line.Value)));
        HashSet<string> used =
        [
            .. inMoments.Concat(inLaws).Select(mention => mention.Name), .. file.Outputs.Keys, .. file.Excused, .. file.DataLaws.Keys,
            .. file.Explained.Select(line => line.Name),
            .. file.Observed.Select(series => series.Name), Words.Fraction, "p",
        ];
        for (var open = new Stack<string>(used); open.TryPop(out var name);)
        {
            var lines = new[] { file.Names.GetValueOrDefault(name), file.Initials.GetValueOrDefault(name) }.OfType<ValueStatement>();
            foreach (var mention in lines.SelectMany(Of).Where(mention => used.Add(mention.Name)))
            {
                open.Push(mention.Name);
            }
        }

        foreach (var parameter in file.Parameters.Where(parameter => !used.Contains(parameter.Name)))
        {
            mistakes.Add(parameter.Place, Messages.UnusedParameter(parameter.Name));
        }
    }

    private static void ReportCycle(List<ValueStatement> cycle, Declarations file, Mistakes mistakes)
    {
        var names = cycle.ConvertAll(statement => statement.Name);
        var links = cycle.Select((statement, i) => Of(statement).Where(mention => mention.Name == names[(i + 1) % names.Count]).MinBy(mention => mention.IsLagged)!).ToList();
        var lagged = links.Find(link => link.IsLagged && file.Names[link.Name] is not FunctionStatement);
        if (lagged is null)
        {
            mistakes.Add(links[^1].Place, cycle.TrueForAll(statement => statement is FunctionStatement) ? Messages.Recursive(names) : file.Circular(names));
        }
        else if (!names.Exists(file.Excused.Contains))
        {
            mistakes.Add(lagged.Place, Messages.NeedsInitial(file.WithIndex(lagged.Name), names));
        }
    }

    private static IEnumerable<Mention> ExceptAll(this IEnumerable<Mention> mentions, HashSet<string> names) =>
        mentions.Where(mention => !names.Contains(mention.Name));
}
