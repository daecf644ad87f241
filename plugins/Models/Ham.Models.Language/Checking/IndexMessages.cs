namespace Ham.Models.Language;

/// <summary>What the checker says of indices.</summary>
internal static class IndexMessages
{
    public static string TooManyParameters => $"with one for each element, this passes the limit of {Limits.IndexedParameters:N0} parameters.";

    public static string TooManyOperations =>
        $"over all elements, the model passes the limit of {Limits.ElementOperations:N0} operations a period here. Use fewer elements.";

    public static string TooMuchKept =>
        $"the elements' lags pass the limit of {Limits.KeptElements:N0} numbers here. Use fewer elements, or shorter lags.";

    public static string NoSuchIndex(string name, string index) =>
        $"{index} is no index. Declare it, as in: index {index} = 1..10. If {name} has one value a period, write {name} alone.";

    public static string NeedsIndex(string name, string index) =>
        $"{name} has a value for each {index}. Write {name}[{index}] for each, {name}[1] for one, or {name}[{index}, t-1] for a lag.";

    public static string HasNoIndex(string name) => $"{name} has no index. Write {name} alone, or {name}[t-1] for the last period's value.";

    public static string DataHasNoIndex(string name) =>
        $"{name} is made from the data, which has one value a period, so it takes no index. For a hidden draw, use a name that has no definition.";

    public static string OutOfPlace(string index) =>
        $"the index {index} is out of place: it stands only on a line whose left side has it, as in x[{index}] = ..., "
        + $"or inside a sum over it, as in sum({index}, x[{index}]). A function takes an element as an argument.";

    public static string TwoIndices(string first, string second) =>
        $"this needs every pair of {first} and {second}, and an expression runs over one index at a time. "
        + $"Take what has {first} out of the sum, or read one partner, as in x[partner[{first}]].";

    public static string AggregateOfElements(string index) =>
        $"a mean, sd or var over the rows takes one series, and this has one for each {index}. Over the elements, write mean({index}, ...).";

    public static string NeedsIndexFirst(string function, string index) => $"write {function}({index}, EXPR), with the index first.";

    public static string NoSuchElement(string name, Axis axis) => $"the elements of {name} are 1 to {axis.Length}.";

    public static string WrongLength(int given, Axis axis) =>
        $"this list has {given} number{(given == 1 ? "" : "s")}, and the index {axis.Name} (line {axis.Place.Line}) has {axis.Length} elements.";

    public static string LoopAmongElements(IReadOnlyList<string> names, string index) =>
        $"the elements of {Messages.List(names)} depend on each other within one period, and all elements move at once. "
        + $"Read a neighbour's last value, as in {names[0]}[{index}-1, t-1], and give it an initial value.";
}
