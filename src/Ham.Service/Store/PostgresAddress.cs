using System.Text.RegularExpressions;
using Npgsql;

namespace Ham.Service;

/// <summary>A connection in Npgsql's form or in one of libpq's, as Npgsql's settings. No message quotes a value, which may be a password.</summary>
/// <param name="CertificateNames">The name that the certificate must bear, for each host that is reached by its <c>hostaddr</c>.</param>
internal sealed partial record PostgresAddress(NpgsqlConnectionStringBuilder Settings, IReadOnlyDictionary<string, string> CertificateNames)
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

    /// <exception cref="HamException">It is no such connection, a parameter is unknown, or its value is wrong.</exception>
    public static PostgresAddress Parse(string store, Func<string, string?> environment)
    {
        try
        {
            var address = InNpgsqlsForm(store) is { } settings ? OfNpgsql(settings, environment) : OfLibpq(store, environment);
            return IsRunTogether(address.Settings) ? throw new FormatException() : address;
        }
        catch (Exception exception) when (IsMisreading(exception))
        {
            // The cause is left out, because it can quote the password.
            throw new HamException(
                "--store is not a PostgreSQL connection such as 'postgresql://ham@db/ham', 'host=db dbname=ham user=ham' "
                + "or 'Host=db;Database=ham;Username=ham'.");
        }
    }

    public override string ToString() => $"PostgreSQL at {Settings.Host}:{Settings.Port}/{Settings.Database}";

    private static bool IsMisreading(Exception exception) =>
        exception is ArgumentException or FormatException or OverflowException or KeyNotFoundException;

    /// <summary>Npgsql would read all of <c>host=db password=x</c> as the name of a host.</summary>
    private static NpgsqlConnectionStringBuilder? InNpgsqlsForm(string store)
    {
        try
        {
            var settings = store.Contains(';') && !LibpqAddress.IsUri(store) ? new NpgsqlConnectionStringBuilder(store) : null;
            return settings is null || IsRunTogether(settings) ? null : settings;
        }
        catch (Exception exception) when (IsMisreading(exception))
        {
            return null;
        }
    }

    /// <summary>Whether a missing or wrong separator has left other settings in one that messages and logs quote.</summary>
    private static bool IsRunTogether(NpgsqlConnectionStringBuilder settings) =>
        settings.Host?.AsSpan().ContainsAny('=', '@', ';') == true
        || settings.Keys.Any(key => !IsSecret(key) && SecretSetting().IsMatch($"{settings[key]}"));

    private static bool IsSecret(string name) => SecretSetting().IsMatch($"{name}=");

    private static PostgresAddress OfNpgsql(NpgsqlConnectionStringBuilder settings, Func<string, string?> environment)
    {
        settings.Host ??= environment("PGHOST") is [_, ..] host ? host : throw new FormatException();
        if (!settings.ShouldSerialize("Port") && environment("PGPORT") is [_, ..] port)
        {
            settings.Port = int.Parse(port);
        }

        CheckAgainstRoot(settings, defaultRoot: null);
        return new(settings, new Dictionary<string, string>());
    }

    private static PostgresAddress OfLibpq(string store, Func<string, string?> environment)
    {
        var parameters = LibpqAddress.Read(store, environment);
        var order = parameters.Keys.ToList();
        var settings = new NpgsqlConnectionStringBuilder();
        var certificateNames = SetHosts(settings, parameters);

        // These raise the mode, so they come after it.
        var given = parameters.OrderBy(parameter => parameter.Key is "ssl" or "requiressl" or "sslrootcert");
        foreach (var (name, value) in given.Where(parameter => parameter.Value != "" && !Ignored.Contains(parameter.Key)))
        {
            try
            {
                Set(settings, name, value);
            }
            catch (Exception exception) when (IsMisreading(exception))
            {
                // An unknown word after a password may be the rest of it.
                var followsSecret = order.IndexOf(name) is var place and > 0 && IsSecret(order[place - 1]);
                var which = followsSecret && exception.GetBaseException() is KeyNotFoundException ? "after the password" : $"'{Names.Clip(name)}'";
                throw new HamException($"--store: Ham does not support the address's parameter {which}, or not with that value.");
            }
        }

        var folder = OperatingSystem.IsWindows() ? $"{environment("APPDATA")}/postgresql" : $"{environment("HOME")}/.postgresql";
        CheckAgainstRoot(settings, Path.Combine(folder, "root.crt"));
        return new(settings, certificateNames);
    }

    /// <summary>Given a root certificate, libpq's <c>require</c> checks the server's against it. Npgsql's never does.</summary>
    private static void CheckAgainstRoot(NpgsqlConnectionStringBuilder settings, string? defaultRoot)
    {
        if (settings.SslMode == SslMode.Require && (settings.RootCertificate ?? (File.Exists(defaultRoot) ? defaultRoot : null)) is { } root)
        {
            (settings.SslMode, settings.RootCertificate) = (SslMode.VerifyCA, root);
        }
    }

    /// <summary>Gives the name of each host that has both a name and a number.</summary>
    private static Dictionary<string, string> SetHosts(NpgsqlConnectionStringBuilder settings, OrderedDictionary<string, string> parameters)
    {
        string[] Take(string name) => parameters.Remove(name, out var list) && list != "" ? list.Split(',') : [];
        var (names, numbers) = (Take("host"), Take("hostaddr"));
        var ports = Take("port").DefaultIfEmpty("").Select(port => port == "" ? DefaultPort : int.Parse(port)).ToList();
        if (names.Length > 0 && numbers.Length > 0 && names.Length != numbers.Length)
        {
            throw new HamException($"--store: the address has {names.Length} of 'host' and {numbers.Length} of 'hostaddr'; give as many of each.");
        }

        string HostAt(int index) =>
            new[] { numbers.ElementAtOrDefault(index), names.ElementAtOrDefault(index) }.FirstOrDefault(host => host is [_, ..]) ?? "localhost";
        SetServers(settings, [.. Enumerable.Range(0, Math.Max(1, Math.Max(names.Length, numbers.Length))).Select(HostAt)], ports);
        if (!settings.Host!.Contains(','))
        {
            // With one host there is nothing to choose, and Npgsql refuses to be asked.
            parameters.Remove("target_session_attrs");
        }

        return numbers.Zip(names).Where(pair => pair is not (("", _) or (_, ""))).DistinctBy(pair => pair.First).ToDictionary();
    }

    private static void SetServers(NpgsqlConnectionStringBuilder settings, List<string> hosts, List<int> ports)
    {
        settings.Port = ports[0];
        if (hosts is [var only])
        {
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

    [GeneratedRegex(@"(password|pwd|psw)\s*=|://.*@", RegexOptions.IgnoreCase)]
    private static partial Regex SecretSetting();

    [GeneratedRegex("[^!,]+")]
    private static partial Regex AuthMethod();
}
