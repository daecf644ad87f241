namespace Ham.Models.Language;

/// <summary>What the checker says. Each message names the cause and then the remedy.</summary>
internal static class Messages
{
    /// <summary>More names than this in a chain are no help to a reader.</summary>
    private const int LongestChain = 12;

    /// <summary>Names from R, Python, Stata and articles.</summary>
    private static readonly Dictionary<string, string> Translations = new()
    {
        ["ln"] = "log(x)",
        ["pow"] = "x^y",
        ["e"] = "exp(x)",
        ["ifelse"] = "if(condition, a, b)",
        ["where"] = "if(condition, a, b)",
        ["cond"] = "if(condition, a, b)",
        ["pmax"] = "max(a, b)",
        ["pmin"] = "min(a, b)",
        ["clip"] = "clamp(x, low, high)",
        ["std"] = "sd(x)",
        ["lag"] = "x[t-1]",
        ["diff"] = "x - x[t-1]",
        ["sum"] = "n * average(x, n) for a sum over n periods",
        ["rollmean"] = "average(x, n)",
        ["pnorm"] = "normal_cdf(x)",
        ["normcdf"] = "normal_cdf(x)",
        ["Phi"] = "normal_cdf(x)",
        ["Φ"] = "normal_cdf(x)",
        ["dnorm"] = "normal_pdf(x)",
        ["normpdf"] = "normal_pdf(x)",
        ["plogis"] = "logistic(x)",
        ["expit"] = "logistic(x)",
        ["sigmoid"] = "logistic(x)",
        ["logit"] = "logistic(x) for 1 / (1 + exp(-x)), or log(x / (1 - x)) for its inverse",
        ["π"] = "pi",
    };

    private static readonly Dictionary<string, string> LawTranslations = new()
    {
        ["N"] = "normal",
        ["norm"] = "normal",
        ["rnorm"] = "normal",
        ["gaussian"] = "normal",
        ["t"] = "student_t",
        ["rt"] = "student_t",
        ["U"] = "uniform",
        ["runif"] = "uniform",
        ["rbinom"] = "binomial",
        ["rcauchy"] = "cauchy",
        ["rexp"] = "exponential",
        ["double_exponential"] = "laplace",
        ["rpois"] = "poisson",
    };

    public static string TooManyOperations => $"with its functions and lags expanded, the model passes the limit of {Limits.Operations:N0} operations a period here.";

    public static string TooManyParameters => $"this passes the limit of {Limits.Parameters} parameters.";

    public static string NoMarket(string? hidden) => "no line says how the price comes about. " + (hidden is null
        ? "Add one, such as: r ~ normal(MEAN, SD)"
        : $"If {hidden} is observed, say how it is made from the data, as in: {hidden} = 100 * r")
        + (hidden is null ? "" : $", or if it is a column that is no price, write: observed {hidden}");

    public static string SecondMarket(int line) => $"line {line} already says how the price comes about, and only one line may.";

    public static string Repeated(string what, int line) => $"{what} is already given on line {line}. Keep one of the two.";

    public static string DefinedTwice(string name, int line) =>
        $"{Repeated($"'{name}'", line)} If one of them is the market's equation, write it as a law: {name} ~ normal(MEAN, SD)";

    public static string Reserved(string name) => name switch
    {
        "fundamental" or "dividend" => $"'{name}' comes from the data. Choose another name, or give it a law for simulations: {name} ~ normal({name}[t-1], SD)",
        "r" => "'r' is the log return, and cannot name anything else. Choose another name, such as rate.",
        _ when Words.Data.Contains(name) => $"'{name}' comes from the data, and cannot name anything else. Choose another name.",
        _ => $"'{name}' is a word of the language. Choose another name.",
    };

    public static string ReservedOption(string name) => $"a constant cannot be called '{name}', which is a key of a study's model entry. Choose another name.";

    public static string LawForParameter(string name) => $"{name} is a parameter, and has no law of its own. For Bayes, write: prior {name} ~ ...";

    public static string Unknown(string name, IEnumerable<string> known)
    {
        string[] names = [.. known];
        var stem = name.Split('_')[0];
        var remedy = name switch
        {
            "t" => "'t' stands only in a lag, as in x[t-1]. For a clock, write: clock = clock[t-1] + 1, and: initial clock = 0",
            _ when name.StartsWith(stem + "_t", StringComparison.Ordinal) && name.Length <= stem.Length + 4 && names.Contains(stem) =>
                $"Write {stem} for this period's value, and {stem}[t-1] for the last.",
            _ when names.FirstOrDefault(known => Spelling.LookAlike(known, name)) is { } twin =>
                $"It looks like '{twin}', but is another character. Copy that one here.",
            _ when Spelling.Nearest(name, names) is { } nearest => $"Did you mean '{nearest}'?",
            _ => $"Define it ({name} = ...), or declare it as a parameter, a constant or a series. For noise, write: {name} ~ normal(0, 1)",
        };
        return $"'{name}' is not defined. {remedy}{(Translations.TryGetValue(name, out var other) ? $" If you mean the mathematics, write {other}." : "")}";
    }

    public static string UnknownFunction(string name, IEnumerable<string> known)
    {
        if (Laws.All.ContainsKey(name) || LawTranslations.ContainsKey(name))
        {
            var law = LawTranslations.GetValueOrDefault(name, name);
            return $"a law is never part of an expression. Give the draw a line of its own, as in: z ~ {Signature(Laws.All[law])}, and use z here.";
        }

        var remedy = Translations.TryGetValue(name, out var other) ? $"Write {other}."
            : Spelling.Nearest(name, known) is { } nearest ? $"Did you mean '{nearest}'?"
            : $"Define it, as in {name}(x) = ..., or use one of: {string.Join(", ", Functions.All.Keys)}, {Functions.Average}.";
        return $"there is no function '{name}'. {remedy}";
    }

    public static string UnknownLaw(string name)
    {
        var nearest = LawTranslations.GetValueOrDefault(name) ?? Spelling.Nearest(name, Laws.All.Keys);
        var remedy = nearest is null ? $"The laws are: {string.Join(", ", Laws.All.Keys)}." : $"Write {Signature(Laws.All[nearest])}.";
        return $"there is no law '{name}'. {remedy}";
    }

    public static string LagInRoundBrackets(string name, double periods) => $"a lag goes in square brackets. Write {name}[t-{periods}].";

    public static string Lead(string name) =>
        $"a lead of {name} looks ahead, and only this period and earlier ones are known. Write the agents' forecast as a rule, or shift the equation back.";

    public static string LawArgument(Law law, string need) => $"{Signature(law)} needs {need}.";

    public static string NotAFunction(string name) => $"'{name}' is not a function. For a product write {name} * (...), and for a lag {name}[t-1].";

    public static string NotAValue(string signature) => $"this is a function, and needs its arguments: {signature}.";

    public static string WrongArguments(string signature, int given) => $"write {signature}; this has {given} argument{(given == 1 ? "" : "s")}.";

    public static string Signature(string name, IEnumerable<string> arguments) => $"{name}({string.Join(", ", arguments)})";

    public static string Signature(Law law) => Signature(law.Name, law.Arguments);

    public static string NotACount(string what, int least) => $"{what} must be a whole number of {least} or more, or a constant that is one.";

    public static string CountOverLimit(string what, int most) => $"{what} is over the limit of {most:N0}.";

    public static string LaggedParameter(string name) => $"{name} is the same in every period, so it has no lag. Write {name} alone.";

    public static string Recursive(IEnumerable<string> names) => $"a function may not call itself: {Round(names)}.";

    public static string Circular(IEnumerable<string> names) =>
        $"these depend on each other within one period: {Round(names)}. Lag one of them, as in {names.First()}[t-1], and give it an initial value.";

    public static string NeedsInitial(string name, IEnumerable<string> names) =>
        $"{name} depends on its own past ({Round(names)}), so it needs a value before the first row. Add a line such as: initial {name} = 0";

    public static string HiddenNeedsInitial(string name) =>
        $"{name} is random, and its value before the first row is needed here. Add a line such as: initial {name} = 0, or: initial {name} ~ normal(0, 1)";

    public static string CircularInitial(IEnumerable<string> names) => $"these initial values depend on each other: {Round(names)}. Give one of them a number.";

    public static string CircularLaws =>
        "in a simulation, this would be needed before it can be drawn: the price, a law for the data or an initial value depends on itself. Use a lag, as in p[t-1].";

    public static string InitialOfWrongName(string name, string kind) => kind switch
    {
        "parameter" => $"{name} is a parameter. For the search's first value, write: start {name} = ...",
        "data" => $"the past of {name} comes from the data, so it takes no initial value. Only p does, for simulations, and data that has a law.",
        _ => $"{name} is a {kind}, and takes no initial value.",
    };

    public static string LookAhead(IEnumerable<string> names) =>
        $"the market's equation looks ahead: its right side depends on the current price, through {Chain(names)}. Lag one of these, as in {names.First()}[t-1].";

    public static string LookAheadInInstrument(IEnumerable<string> names) =>
        $"an instrument must be known beforehand, and this one depends on the current price, through {Chain(names)}. Lag one of these, or use 'moment'.";

    public static string LookAheadInInitial(string name) =>
        $"the initial value of {name} looks ahead: it is worked out at the first row, whose price the model has yet to explain. Use the price before, as in p[t-1].";

    public static string NotObserved(string name) =>
        $"{name} has both a definition and a law, which makes it the observed variable, but it does not depend on the current price. "
        + $"Make it from p, r or price; or drop its definition, to make {name} a hidden variable.";

    public static string FallsWithPrice(string name) => $"the observed variable {name} must rise with the current price. Change its sign.";

    public static string DependsOnHidden(string what, string hidden) => $"{what} must be made from the data, and this depends on the hidden variable {hidden}.";

    public static string InstrumentWithoutMean(string hidden) =>
        $"an instrument multiplies the error, and there is none to compute, since the model has the hidden variable {hidden}. Remove this line.";

    public static string AggregateOfItself => "this mean over the rows is needed to compute those very rows. Take the mean of something made from the data.";

    public static string UnusedParameter(string name) =>
        $"nothing uses the parameter {name}: it reaches neither an equation of the data nor a moment or an output. Use it, or remove this line.";

    public static string NotAParameter(string name, IEnumerable<string> parameters) =>
        $"'start' sets where the search for a parameter begins, and {name} is none. "
        + (Spelling.Nearest(name, parameters) is { } nearest ? $"Did you mean '{nearest}'?" : $"For a value before the first row, write: initial {name} = ...");

    public static string StartVaries => "a starting value is one number, and this changes from row to row. Take its mean(...) or sd(...).";

    public static string PriorSubject => "a prior is for one parameter, or for an expression of one parameter and numbers, such as 1 / sigma^2.";

    public static string PriorArguments => "a prior's law takes only numbers, constants and other parameters.";

    public static string PriorCircle(IEnumerable<string> names) => $"a prior must not depend on itself, and this one does, through {List([.. names])}.";

    public static string PriorOnGroups(string name, string given) =>
        $"{given} has a value for each group, so the prior of {name}, which is common to all, cannot depend on it.";

    public static string DiscretePrior(string law) => $"a parameter is continuous, and {law} is a law of counts.";

    public static string PriorNotMonotone(Parameter parameter) =>
        $"this must only rise or only fall as {parameter.Name} goes from {parameter.Lower} to {parameter.Upper}. Narrow the bounds, or put the prior on {parameter.Name}.";

    public static string PriorOutsideBounds(Parameter parameter) =>
        $"this law gives no weight to any {parameter.Name} from {parameter.Lower} to {parameter.Upper}. Check its arguments and the bounds.";

    public static string NeedsData(string file, int line, string what, string remedy) =>
        $"{file}, line {line}, needs {what} from the data; give the data with --data, or {remedy}";

    public static string IdleCall(CallExpression call) =>
        $"line {call.Place.Line} has {call.Function.Name}(...) of one argument, which is just that argument: "
        + $"{call.Function.Name} works across its arguments within a period, not down the rows. Give it two or more, or remove it.";

    public static string LawLeftOut(EquationStatement law) =>
        $"the law of {law.Name} (line {law.Place.Line}) is left out of the likelihood, which takes {law.Name} as given. Only simulations draw from it.";

    public static string NoFundamental(string file) =>
        $"{file} reads 'fundamental', and the data has none, so the sample's mean log price stands in for it in every row. "
        + "Name a dividend or a fundamental column. If a constant is meant, write it in the file, as mean(p) or a parameter.";

    private static string Round(IEnumerable<string> names) => Chain(names.Append(names.First()));

    /// <summary>Names as a sentence has them: a, b and c.</summary>
    public static string List(IEnumerable<string> names) =>
        names.Count() < 2 ? string.Concat(names) : $"{string.Join(", ", names.SkipLast(1))} and {names.Last()}";

    public static string Chain(IEnumerable<string> names)
    {
        string[] all = [.. names];
        return string.Join(" -> ", all.Length <= LongestChain ? all : [.. all[..(LongestChain - 2)], "...", all[^1]]);
    }
}
