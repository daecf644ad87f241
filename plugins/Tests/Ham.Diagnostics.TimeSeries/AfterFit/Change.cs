using System.Globalization;

namespace Ham.Diagnostics.TimeSeries;

/// <summary>New values for some of a model's parameters and constants, from a text such as <c>chi=0, mu=0.02</c>.</summary>
internal sealed class Change
{
    private readonly Dictionary<int, double> parameters = [];
    private readonly List<string> settings = [];

    public Change(ConfiguredModel model, OptionValues options)
    {
        Model = model;
        var text = options.Has("change") ? options.Text("change") : "";
        var faults = SplitOutsideBrackets(text).Select(Read).OfType<string>().ToList();
        Fault = faults.Count == 0 ? null : string.Join("; ", faults);
    }

    /// <summary>The model with its constants changed.</summary>
    public ConfiguredModel Model { get; private set; }

    /// <summary>What is wrong with the text; null if nothing.</summary>
    public string? Fault { get; }

    public bool IsNone => settings.Count == 0;

    public override string ToString() => IsNone ? "no change" : string.Join(", ", settings);

    /// <summary>The changed value of each of a group's own parameters; NaN for one that stays.</summary>
    public double[] In(Subject subject, int group) =>
        subject.OwnOf([.. Model.AllParameters.Select((_, j) => parameters.GetValueOrDefault(j, double.NaN))], group);

    /// <summary>A group's name may hold a comma.</summary>
    private static IEnumerable<string> SplitOutsideBrackets(string text)
    {
        var (start, depth) = (0, 0);
        for (var i = 0; i <= text.Length; i++)
        {
            depth += i == text.Length ? 0 : text[i] switch { '[' => 1, ']' => -1, _ => 0 };
            if (i == text.Length || (text[i] == ',' && depth <= 0))
            {
                if (text[start..i].Trim() is [_, ..] setting)
                {
                    yield return setting;
                }

                start = i + 1;
            }
        }
    }

    private string? Read(string setting)
    {
        var sign = setting.LastIndexOf('=');
        var isNumber = double.TryParse(setting[(sign + 1)..], NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value);
        if (sign <= 0 || !isNumber)
        {
            return $"the change '{setting}' is not a name and a number, as in chi=0";
        }

        var name = setting[..sign].TrimEnd();
        settings.Add($"{name} = {value}");
        var named = Model.AllParameters.Index().Where(each => each.Item.Name == name || each.Item.Family == name).ToList();
        named.ForEach(each => parameters[each.Index] = value);
        if (named.Count > 0)
        {
            return named.Select(each => RefuseRange(name, value, each.Item.Lower, each.Item.Upper)).FirstOrDefault(fault => fault is not null);
        }

        var constants = Model.Model.Options.Where(option => option.Type is OptionType.Number or OptionType.Count).ToList();
        if (constants.Find(option => option.Name == name) is not { } constant)
        {
            var known = Model.AllParameters.Select(parameter => parameter.Family).Distinct().Concat(constants.Select(option => option.Name));
            return $"the model has no parameter or constant '{name}' to change; it has {string.Join(", ", known)}";
        }

        return SetConstant(constant, value);
    }

    private string? SetConstant(OptionSpec constant, double value)
    {
        var isCount = constant.Type == OptionType.Count;
        var fault = isCount && !double.IsInteger(value)
            ? $"{constant.Name} must be a whole number"
            : RefuseRange(constant.Name, value, constant.Minimum!.Value, constant.Maximum!.Value);
        if (fault is not null)
        {
            return fault;
        }

        var count = Model.Model.GetParameters(Model.Options).Count;
        Model = Model.WithOption(constant.Name, isCount ? (int)value : (object)value);
        return Model.Model.GetParameters(Model.Options).Count == count ? null : $"a change of {constant.Name} would change the list of parameters";
    }

    private static string? RefuseRange(string name, double value, double lower, double upper) =>
        value >= lower && value <= upper ? null : $"the change {name} = {value} leaves the bounds of {name}, {lower} to {upper}";
}
