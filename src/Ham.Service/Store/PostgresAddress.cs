using System.Text.RegularExpressions;
using Npgsql;

namespace Ham.Service;

/// <summary>Reads a <c>postgresql://</c> address, as libpq defines it, into Npgsql's settings. No message quotes a value, which may be a password.</summary>
internal static partial class PostgresAddress
{
    private const int DefaultPort = 5432, LongestTimeout = 1024;

    /// <summary>libpq's parameters that Npgsql has under another name.</summary>
    private static readonly Dictionary<string, string> Renamed = new()
    {
        ["dbname"] = "Database",
        ["user"] = "Username",
        ["application_name"] = "Application Name",
        ["client_encoding"] = "Client Encoding",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslrootcert"] = "Root Certificate",
        ["sslnegotiation"] = "SSL Negotiation",
        ["channel_binding"] = "Channel Binding",
        ["gssencmode"] = "GSS Encryption Mode",
        ["krbsrvname"] = "Kerberos Service Name",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
    };

    private static readonly Dictionary<string, string> AuthMethods = new()
    {
        ["password"] = "Password",
        ["md5"] = "MD5",
        ["gss"] = "GSS",
        ["sspi"] = "SSPI",
        ["scram-sha-256"] = "ScramSHA256",
        ["none"] = "None",
    };

    /// <summary>Tuning that Npgsql lacks. A parameter that bears on security is never among these: it is refused instead.</summary>
    private static readonly string[] Ignored = ["keepalives_count", "tcp_user_timeout", "sslcompression", "sslsni", "gsslib"];

    /// <exception cref="FormatException">It is no such address.</exception>
    /// <exception cref="HamException">A parameter is unknown, or its value is wrong.</exception>
    public static NpgsqlConnectionStringBuilder Parse(string address)
    {
        var parts = Shape().Match(address);
        if (!parts.Success)
        {
            throw new FormatException();
        }

        var parameters = Parameters(parts);
        var settings = new NpgsqlConnectionStringBuilder();
        SetHosts(settings, parameters);
        foreach (var (name, value) in parameters.Where(parameter => parameter.Value != "" && !Ignored.Contains(parameter.Key)))
        {
            try
            {
                Set(settings, name, value);
            }
            catch (Exception exception) when (exception is ArgumentException or FormatException or OverflowException or KeyNotFoundException)
            {
                throw new HamException($"--store: Ham does not support the address's parameter '{Names.Clip(name)}', or not with that value.");
            }
        }

        return settings;
    }

    /// <summary>Every part of the address under libpq's name for it. The query overrides the rest.</summary>
    private static Dictionary<string, string> Parameters(Match parts)
    {
        var servers = parts.Groups["servers"].Value.Split(',').Select(server => Server().Match(server)).ToList();
        if (servers.Exists(server => !server.Success))
        {
            throw new FormatException();
        }

        string Joined(string part) => string.Join(',', servers.Select(server => Uri.UnescapeDataString(server.Groups[part].Value)));
        var parameters = new Dictionary<string, string> { ["host"] = Joined("host"), ["port"] = Joined("port") };
        foreach (var name in (string[])["user", "password", "dbname"])
        {
            parameters[name] = Uri.UnescapeDataString(parts.Groups[name].Value);
        }

        foreach (var pair in parts.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=', 2)))
        {
            parameters[Uri.UnescapeDataString(pair[0])] = pair.Length == 2 ? Uri.UnescapeDataString(pair[1]) : throw new FormatException();
        }

        return parameters;
    }

    private static void SetHosts(NpgsqlConnectionStringBuilder settings, Dictionary<string, string> parameters)
    {
        parameters.Remove("host", out var named);
        parameters.Remove("hostaddr", out var numeric);
        parameters.Remove("port", out var portList);
        var hosts = (numeric ?? named!).Split(',').Select(host => host == "" ? "localhost" : host).ToList();
        var ports = portList!.Split(',').Select(port => port == "" ? DefaultPort : int.Parse(port)).ToList();
        settings.Port = ports[0];
        if (hosts is [var only])
        {
            // With one host there is nothing to choose, and Npgsql refuses to be asked.
            parameters.Remove("target_session_attrs");
            settings.Host = only;
            return;
        }

        var bracketed = hosts.Select(host => host.Contains(':') ? $"[{host}]" : host);
        settings.Host = string.Join(',', bracketed.Select((host, index) => $"{host}:{ports[Math.Min(index, ports.Count - 1)]}"));
    }

    private static void Set(NpgsqlConnectionStringBuilder settings, string name, string value)
    {
        switch (name)
        {
            case "connect_timeout":
                settings.Timeout = Math.Clamp(int.Parse(value), 0, LongestTimeout);
                break;
            case "fallback_application_name":
                settings.ApplicationName ??= value;
                break;
            case "sslmode":
                settings["SSL Mode"] = value.Replace("-", "");
                break;
            case "ssl" when value == "true":
            case "requiressl" when value == "1":
                settings.SslMode = settings.SslMode < SslMode.Require ? SslMode.Require : settings.SslMode;
                break;
            case "sslrootcert" when value == "system":
                settings.SslMode = SslMode.VerifyFull;
                break;
            case "require_auth":
                settings["Require Auth"] = AuthMethod().Replace(value, method => AuthMethods[method.Value]);
                break;
            case "keepalives":
                settings.TcpKeepAlive = int.Parse(value) != 0;
                break;
            case "target_session_attrs":
                settings.TargetSessionAttributes = value;
                break;
            case "load_balance_hosts":
                settings.LoadBalanceHosts = value == "random";
                break;
            case "client_encoding" when value == "auto":
                break;
            default:
                settings[Renamed.GetValueOrDefault(name, name)] = value;
                break;
        }
    }

    [GeneratedRegex(
        @"^postgres(ql)?://((?<user>[^:/?]*)(:(?<password>[^/?]*))?@)?(?<servers>[^/?@]*)(/(?<dbname>[^?@]*?)/?)?(\?(?<query>.*))?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Shape();

    [GeneratedRegex(@"^(\[(?<host>[^\]]+)\]|(?<host>[^:]*))(:(?<port>[0-9]*))?$")]
    private static partial Regex Server();

    [GeneratedRegex("[^!,]+")]
    private static partial Regex AuthMethod();
}
