using System.Text.RegularExpressions;

namespace Ham.Service;

/// <summary>The parameters of an address in either of libpq's forms, with those that its environment variables add.</summary>
internal static partial class LibpqAddress
{
    /// <summary>libpq's variables, but for those that Npgsql reads by itself.</summary>
    private static readonly Dictionary<string, string> Variables = new()
    {
        ["host"] = "PGHOST",
        ["hostaddr"] = "PGHOSTADDR",
        ["port"] = "PGPORT",
        ["dbname"] = "PGDATABASE",
        ["sslmode"] = "PGSSLMODE",
        ["sslrootcert"] = "PGSSLROOTCERT",
        ["channel_binding"] = "PGCHANNELBINDING",
        ["connect_timeout"] = "PGCONNECT_TIMEOUT",
    };

    /// <summary>Every part under libpq's name for it, in the order given.</summary>
    /// <exception cref="FormatException">It is no such address.</exception>
    public static OrderedDictionary<string, string> Read(string address, Func<string, string?> environment)
    {
        var parameters = IsUri(address) ? OfUri(address) : OfKeywords(address);
        foreach (var (name, variable) in Variables)
        {
            if (environment(variable) is [_, ..] value)
            {
                parameters.TryAdd(name, value);
            }
        }

        return parameters;
    }

    public static bool IsUri(string address) => Scheme().IsMatch(address);

    /// <summary>Reads <c>host=db password='a b'</c>.</summary>
    private static OrderedDictionary<string, string> OfKeywords(string address)
    {
        var pairs = Pairs().Match(address);
        if (!pairs.Success)
        {
            throw new FormatException();
        }

        var parameters = new OrderedDictionary<string, string>();
        foreach (var (name, value) in pairs.Groups["name"].Captures.Zip(pairs.Groups["value"].Captures))
        {
            parameters[name.Value.ToLowerInvariant()] = Escaped().Replace(value.Value, "$1");
        }

        return parameters;
    }

    /// <summary>The query overrides the rest.</summary>
    private static OrderedDictionary<string, string> OfUri(string address)
    {
        var parts = Shape().Match(address);
        var servers = parts.Groups["servers"].Value.Split(',').Select(server => Server().Match(server)).ToList();
        if (!parts.Success || servers.Exists(server => !server.Success))
        {
            throw new FormatException();
        }

        string Joined(string part) => string.Join(',', servers.Select(server => server.Groups[part].Value));
        var parameters = new OrderedDictionary<string, string>();
        foreach (var name in (string[])["password", "user", "host", "port", "dbname"])
        {
            if ((name is "host" or "port" ? Joined(name) : parts.Groups[name].Value) is [_, ..] value)
            {
                parameters[name] = Uri.UnescapeDataString(value);
            }
        }

        foreach (var pair in parts.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=', 2)))
        {
            parameters[Uri.UnescapeDataString(pair[0])] = pair.Length == 2 ? Uri.UnescapeDataString(pair[1]) : throw new FormatException();
        }

        return parameters;
    }

    [GeneratedRegex("^[^=]*://")]
    private static partial Regex Scheme();

    [GeneratedRegex(@"^\s*(?>(?<name>\w+)\s*=\s*('(?<value>(\\.|[^'\\])*)'|(?!')(?<value>(\\.|[^\s\\])*))\s*)+$", RegexOptions.Singleline)]
    private static partial Regex Pairs();

    [GeneratedRegex(@"\\(.)", RegexOptions.Singleline)]
    private static partial Regex Escaped();

    [GeneratedRegex(
        @"^postgres(ql)?://((?<user>[^:/?]*)(:(?<password>[^/?]*))?@)?(?<servers>[^/?@]*)(/(?<dbname>[^?@]*?)/?)?(\?(?<query>.*))?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Shape();

    [GeneratedRegex(@"^(\[(?<host>[^\]]+)\]|(?<host>[^:]*))(:(?<port>[0-9]*))?$")]
    private static partial Regex Server();
}
