using System.Collections.Immutable;

namespace Ham.Models.Language;

/// <summary>A small file that stands in for a plugin's model, with its parameters, numeric options, series and fraction, for derived lines to use.</summary>
internal sealed class PluginFile
{
    private readonly IModel model;
    private readonly OptionValues options;
    private readonly IReadOnlyList<Parameter> declared;
    private readonly string[] names, lines;
    private readonly bool readsFraction;
    private readonly ModelFile withoutBurnIn;

    /// <param name="words">All the words of the <paramref name="derived"/> lines.</param>
    /// <exception cref="HamException">The lines have mistakes.</exception>
    public PluginFile(string[] derived, string[] names, HashSet<string> words, IModel model, OptionValues options)
    {
        (this.names, this.model, this.options, declared) = (names, model, options, model.GetParameters(options));
        var parameters = declared.Where(parameter => IsName(parameter.Name)).ToList();
        bool IsWanted(string name) => words.Contains(name) && IsName(name) && !parameters.Exists(parameter => parameter.Name == name);
        readsFraction = IsWanted(Words.Fraction) && ModelParts.Of(model, options).Fitted.Exists;
        var numbers = model.Options.Select(option => option.Name).Where(name => IsWanted(name) && options.All[name] is int or double);
        var columns = model.SeriesNames.Where(IsWanted).Union(readsFraction ? [Words.Fraction] : []);
        lines =
        [
            .. derived,
            .. parameters.Select(parameter => $"parameter {parameter.Name}{(parameter.ByGroup ? " by group" : "")}"),
            .. numbers.Select(name => $"constant {name} = {options.Number(name):R}"),
            .. columns.Select(name => $"series {name}"),
            $"r = 0{string.Concat(parameters.Select(parameter => $" + {parameter.Name}"))}",
        ];
        withoutBurnIn = DerivedList.Compile(lines);
    }

    public IDerivedQuantities On(Sample sample)
    {
        var all = GroupParameters.Expand(declared, [.. sample.Groups.Select(group => group.Name)]);
        var whole = new ConfiguredModel(model, options, all, new Dictionary<string, double>());
        var returns = whole.Parts.Fitted.Serves(sample) ? whole.CreateReturns(sample) : null;
        if (readsFraction && returns?.FractionName is null)
        {
            throw new HamException($"Model '{model.Name}' has no fraction.");
        }

        var file = returns is { BurnIn: > 0 } ? DerivedList.Compile([.. lines, $"burn-in {returns.BurnIn}"]) : withoutBurnIn;
        var layout = GroupParameters.Of(all, sample);
        int[] places = [.. Enumerable.Range(0, all.Count).Where(place => IsName(declared[layout.DeclaredAt(place)].Name))];
        return new Bound(rows => new FileDerived(file.AsWritten, names, rows), sample, places, readsFraction ? returns : null);
    }

    private static bool IsName(string text) => Lexer.Read(text, 1) is [{ Kind: TokenKind.Name }] && !Words.Reserved.Contains(text);

    /// <param name="places">Where the small file's parameters are among the model's.</param>
    /// <param name="returns">Given where the fraction is read. That is then a column of the data, made anew at each point.</param>
    private sealed class Bound(Func<Sample, FileDerived> create, Sample sample, int[] places, IReturnFunction? returns) : IDerivedQuantities
    {
        private readonly double[] fraction = new double[sample.Length], unused = new double[sample.Length];

        public IReadOnlyList<DerivedQuantity> Quantities => First.Quantities;

        private FileDerived First => field ??= create(returns is null ? sample : WithFraction());

        public void Evaluate(ReadOnlySpan<double> theta, Span<double> values)
        {
            var all = theta.ToArray();
            returns?.Evaluate(all, unused, fraction);
            (returns is null ? First : create(WithFraction())).Evaluate(Array.ConvertAll(places, place => all[place]), values);
        }

        private Sample WithFraction() =>
            sample.IsPanel ? Samples.Stack([.. sample.Groups.Select(group => (group.Name, WithFraction(group)))]) : WithFraction(sample.EachGroup[0]);

        private Sample WithFraction(SampleGroup group)
        {
            var series = new Dictionary<string, ImmutableArray<double>>(group.Rows.Series)
            {
                [Words.Fraction] = [.. fraction.AsSpan(group.Start, group.Rows.Length)],
            };
            return group.Rows with { Series = series, EarlierRows = null, Calibration = null! };
        }
    }
}
