namespace Ham.Engine;

/// <summary>Binds the parts of a model entry that name parameters.</summary>
internal sealed class ParameterBinder(IModel model, OptionValues options, IReadOnlyList<Parameter> declared, Mistakes mistakes)
{
    /// <summary>The binder, or null after adding to <paramref name="mistakes"/> why the model refuses these options.</summary>
    public static ParameterBinder? Create(IModel model, OptionValues options, string place, Mistakes mistakes)
    {
        try
        {
            return new ParameterBinder(model, options, model.GetParameters(options), mistakes);
        }
        catch (HamException exception)
        {
            mistakes.Add(place, exception.Message);
            return null;
        }
    }

    public ConfiguredModel Configure(Node? boundsNode, Node? fixNode)
    {
        var bounds = ByName(boundsNode);
        var parameters = declared.Select(p => bounds.TryGetValue(p.Name, out var node) ? Rebound(p, node) : p).ToList();
        var fixedValues = new Dictionary<string, double>();
        foreach (var (name, node) in ByName(fixNode))
        {
            fixedValues[name] = mistakes.Number(node, name) ?? 0;
        }

        if (fixNode is not null && parameters.Count > 0 && fixedValues.Count == parameters.Count)
        {
            mistakes.Add(fixNode.Place, "every parameter is fixed; use 'at' to evaluate a point.");
        }

        return new ConfiguredModel(model, options, parameters, fixedValues);
    }

    /// <summary>A value within its bounds for every free parameter.</summary>
    public double[]? Point(Node? node, ConfiguredModel configured)
    {
        if (node is null)
        {
            return null;
        }

        var given = ByName(node);
        if (configured.Parameters.Where(p => !given.ContainsKey(p.Name)).Select(p => p.Name).ToList() is [_, ..] missing)
        {
            mistakes.Add(node.Place, $"model '{model.Name}' also needs a value for {string.Join(", ", missing)}.");
        }

        foreach (var name in given.Keys.Where(configured.Fixed.ContainsKey))
        {
            mistakes.Add(node.Place, $"{name} is fixed, so leave it out of the point.");
        }

        return [.. configured.Parameters.Select(p => Within(p, given.GetValueOrDefault(p.Name)))];
    }

    private double Within(Parameter parameter, Node? node)
    {
        var value = mistakes.Number(node, parameter.Name) ?? parameter.Typical;
        if (value < parameter.Lower || value > parameter.Upper)
        {
            mistakes.Add(node!.Place, $"{parameter.Name} = {value} is outside its bounds, {parameter.Lower} to {parameter.Upper}; change the value or the bounds.");
        }

        return value;
    }

    private Parameter Rebound(Parameter parameter, Node node)
    {
        if (node is ListNode { Items: [var first, var second] }
            && (Bound(first, parameter), Bound(second, parameter)) is ({ } lower, { } upper)
            && parameter with { Lower = lower, Upper = upper } is { HasValidBounds: true } rebound)
        {
            return rebound;
        }

        var example = $"[{Bounds.Text(parameter.Lower)}, {Bounds.Text(parameter.Upper)}]";
        mistakes.Add(node.Place, $"the bounds of {parameter.Name} must be two numbers, the lower first, such as {example}. One may be inf or -inf.");
        return parameter;
    }

    private double? Bound(Node node, Parameter parameter) =>
        (node is TextNode { Text: var text } ? Bounds.Infinite(text) : null) ?? mistakes.Number(node, parameter.Name);

    private Dictionary<string, Node> ByName(Node? node) =>
        mistakes.Keys(node, $"model '{model.Name}'", [.. declared.Select(p => p.Name)], "parameter", EnablingFlag);

    /// <summary>Points to the option that would add the parameter, where there is one.</summary>
    private string? EnablingFlag(string name) => model.Options
        .Where(option => option.Type == OptionType.Flag && model.GetParameters(options.With(option.Name, true)).Any(p => p.Name == name))
        .Select(option => $"It comes with the option {option.Name}=true.")
        .FirstOrDefault();
}
