using System.Reflection;

namespace Ham.Tests;

internal static class Files
{
    public static string Root { get; } =
        typeof(Files).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(item => item.Key == "RepositoryRoot").Value!;

    public static string Shiller => Shared("data/shiller-1872-2014.csv");

    public static string SimulatedMarket => Path.Combine(Root, "examples", "simulated-market.csv");

    /// <summary>A third-party file from the folder beside the checkout. The test is skipped without it.</summary>
    public static string Shared(string relative)
    {
        var path = Path.GetFullPath(Path.Combine(Root, "..", "shared", relative));
        Assert.SkipUnless(File.Exists(path), $"needs ../shared/{relative}");
        return path;
    }

    /// <summary>A program on the PATH. The test is skipped without it.</summary>
    public static string Program(params string[] names)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var found = names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        Assert.SkipWhen(found is null, $"needs {names[0]} on the PATH");
        return found!;
    }
}

internal sealed class Scratch : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("ham-test-").FullName;

    public string this[string name] => Path.Combine(Root, name);

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] content)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllBytes(this[name], content);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
