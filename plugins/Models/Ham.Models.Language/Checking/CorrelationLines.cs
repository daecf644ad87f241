namespace Ham.Models.Language;

/// <summary>Checks the <c>correlation</c> lines.</summary>
internal sealed class CorrelationLines(Declarations file, Translator translator, Mistakes mistakes)
{
    private readonly Dictionary<(string, string), CorrelationStatement> seen = [];

    /// <summary>The sound lines, each with its value.</summary>
    public List<(CorrelationStatement Line, Node Value)> Translate()
    {
        var sound = new List<(CorrelationStatement, Node)>();
        foreach (var line in file.All<CorrelationStatement>())
        {
            var value = translator.Translate(line.Value);
            if (IsNormal(line.First) & IsNormal(line.Second) && IsNewPair(line) && IsInRange(line, value))
            {
                sound.Add((line, value));
            }
        }

        return sound;
    }

    private bool IsNormal(NameExpression name)
    {
        var normal = file.Explained.Concat(file.Named<EquationStatement>())
            .Where(line => line is { IsLaw: true, Index: null, Value: CallExpression { Function.Name: Laws.NormalName, Arguments.Count: 2 } })
            .Select(line => line.Name)
            .ToList();
        var isNormal = normal.Contains(name.Name);
        if (!isNormal && !file.Excused.Contains(name.Name))
        {
            mistakes.Add(name.Place, () => SystemMessages.NotNormal(name.Name, normal));
        }

        return isNormal;
    }

    private bool IsNewPair(CorrelationStatement line)
    {
        var (first, second) = (line.First.Name, line.Second.Name);
        var pair = string.CompareOrdinal(first, second) < 0 ? (first, second) : (second, first);
        if (first == second)
        {
            mistakes.Add(line.Second.Place, SystemMessages.SelfCorrelation(first));
        }
        else if (!seen.TryAdd(pair, line))
        {
            mistakes.Add(line.Place, Messages.Repeated($"the correlation of {first} and {second}", seen[pair].Place.Line));
        }

        return ReferenceEquals(seen.GetValueOrDefault(pair), line);
    }

    private bool IsInRange(CorrelationStatement line, Node value)
    {
        var isOutside = value.Op == Op.Constant && !(Math.Abs(value.Value) < 1);
        if (isOutside)
        {
            mistakes.Add(line.Value.Place, SystemMessages.CorrelationOutOfRange(value.Value));
        }

        return !isOutside;
    }
}
