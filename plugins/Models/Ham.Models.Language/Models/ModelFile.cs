using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Ham.Models.Language;

/// <summary>A parsed and checked file. Its constants are options, and each setting of them is compiled when it is first used.</summary>
internal sealed class ModelFile
{
    /// <summary>A study tries a few settings; more are let go, so that a server's memory stays bounded.</summary>
    private const int MostSettings = 16;

    /// <summary>Each group asks of its whole panel, which must not cost a pass over it.</summary>
    private static readonly ConditionalWeakTable<Sample, HashSet<string>> GapsOf = [];

    private readonly SourceText source;
    private readonly List<Statement> statements;
    private readonly IReadOnlyList<string> reservedOptions;
    private readonly int width;
    private readonly ConstantStatement[] constants;
    private readonly ConcurrentDictionary<string, CompiledModel> bySetting = [];

    /// <exception cref="HamException">The file has mistakes.</exception>
    public ModelFile(ModelSource text, int width)
    {
        (source, this.width) = (new SourceText(text), width);
        source.RequireSmall();
        var mistakes = new Mistakes(source);
        (statements, reservedOptions) = (StatementParser.ParseAll(source.Lines, mistakes), text.ReservedOptions);
        Declarations = Declare(constant => constant.Value, mistakes);
        Name = Declarations.Header?.Name ?? Path.GetFileNameWithoutExtension(text.FileName.Replace('\\', '/'));
        constants = [.. Declarations.Named<ConstantStatement>()];
        Options = Array.ConvertAll(constants, constant => OptionSpec.Number(constant.Name, constant.Value, double.MinValue, double.MaxValue, constant.Description));
        AsWritten = Compile(Declarations, constant => constant.Value, mistakes, Variant.Plain);
    }

    public string Name { get; }

    public IReadOnlyList<string> Lines => source.Lines;

    public Declarations Declarations { get; }

    public bool HasIndex => Declarations.Named<IndexStatement>().Any();

    public IReadOnlyList<OptionSpec> Options { get; }

    /// <summary>The model with its constants as the file has them.</summary>
    public CompiledModel AsWritten { get; }

    /// <exception cref="HamException">A constant's value makes a mistake of some line.</exception>
    public CompiledModel With(OptionValues options)
    {
        if (Array.TrueForAll(constants, constant => options.Number(constant.Name) == constant.Value))
        {
            return AsWritten;
        }

        if (bySetting.Count > MostSettings)
        {
            bySetting.Clear();
        }

        var setting = string.Join(',', constants.Select(constant => $"{options.Number(constant.Name):R}"));
        return bySetting.GetOrAdd(setting, _ => RequireSameKind(Compile(options, Variant.Plain)));
    }

    /// <summary>The model for data with these missing cells. A group takes its panel's, so that all share one form.</summary>
    public CompiledModel On(Sample sample, OptionValues options)
    {
        var (withGaps, whole) = (WithGaps(sample), With(options));
        return withGaps.Length == 0 ? whole : whole.Plan($"gaps in {string.Join(',', withGaps)}", () => Compile(options, new Variant(withGaps)));
    }

    /// <summary>The model as a process on data with these missing cells.</summary>
    public CompiledModel AsProcess(Sample sample, OptionValues options)
    {
        var variant = new Variant(WithGaps(sample)) { IsProcess = true };
        return With(options).Plan($"a process with gaps in {string.Join(',', variant.WithGaps)}", () => Compile(options, variant));
    }

    /// <summary>The model with each law replaced by its mean.</summary>
    public CompiledModel WithoutNoise(OptionValues options) =>
        With(options).Plan("without noise", () => Compile(options, Variant.Plain with { IsNoiseOff = true }));

    /// <summary>Whether an observed series lacks a cell in these rows, or in those that they take their means from.</summary>
    public static bool HasGaps(Sample rows, string name) => HasGap(rows, name) || HasGap(rows.Calibration, name);

    private static bool HasGap(Sample rows, string name) => GapsOf.GetValue(rows, FindGaps).Contains(name);

    private static HashSet<string> FindGaps(Sample rows) =>
        [.. rows.Series.Where(series => series.Value.AsSpan().Contains(double.NaN)).Select(series => series.Key)];

    private string[] WithGaps(Sample sample) => [.. Declarations.Observed.Select(series => series.Name).Where(name => HasGaps(sample, name))];

    private Declarations Declare(Func<ConstantStatement, double> value, Mistakes mistakes) =>
        new(new IndexedLines(statements, value, mistakes).Expand(), reservedOptions, mistakes);

    /// <summary>A constant may be an index's length, and so set the number of parameters.</summary>
    private CompiledModel Compile(OptionValues options, Variant variant)
    {
        double Value(ConstantStatement constant) => options.Number(constant.Name);
        var mistakes = new Mistakes(source);
        return Compile(HasIndex ? Declare(Value, mistakes) : Declarations, Value, mistakes, variant);
    }

    private CompiledModel Compile(Declarations lines, Func<ConstantStatement, double> value, Mistakes mistakes, Variant variant) =>
        new(Checker.Check(source, lines, value, mistakes, variant), [.. lines.Parameters.Select(line => line.Parameter)], width);

    /// <summary>Which estimators apply is settled before any option is read.</summary>
    private CompiledModel RequireSameKind(CompiledModel model) => model.Equations.Hidden.Count > 0 && AsWritten.Equations.Hidden.Count == 0
        ? throw new HamException($"{source.Name}: these constants switch on the hidden variable {model.Equations.Hidden[0]}. Set them in the file itself.")
        : model;
}
