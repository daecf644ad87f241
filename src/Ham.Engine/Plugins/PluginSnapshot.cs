using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Security.Cryptography;
using Microsoft.Win32.SafeHandles;

namespace Ham.Engine;

/// <summary>The code of a plugin and of the libraries beside it, read once. What is hashed and what runs both come from here.</summary>
internal sealed class PluginSnapshot
{
    /// <summary>The folder in which packages keep their code for each platform.</summary>
    public const string PlatformFolder = "runtimes";

    private readonly SortedList<string, byte[]> files = new(StringComparer.Ordinal);

    /// <summary>A plugin that runs in place is read only for its hash. The open file stays the same one even if Ham is updated meanwhile.</summary>
    private readonly SafeFileHandle? openFile;

    /// <summary>With <paramref name="quickStart"/>, one of Ham's own plugins is left in its file.</summary>
    public PluginSnapshot(string path, bool quickStart = false)
    {
        (Folder, MainFile) = (Path.GetDirectoryName(path)!, Path.GetFileName(path));
        foreach (var file in Directory.GetFiles(Folder).Concat(PlatformFiles()))
        {
            if (file != path && IsCode(file))
            {
                files[Path.GetRelativePath(Folder, file)] = File.ReadAllBytes(file);
            }
        }

        IsShipped = files.Count == 0 && PluginFiles.IsShipped(path);
        if (quickStart && IsShipped)
        {
            openFile = File.OpenHandle(path, share: FileShare.Read | FileShare.Delete);
        }
        else
        {
            files[MainFile] = File.ReadAllBytes(path);
        }
    }

    public string Folder { get; }

    public string MainFile { get; }

    /// <summary>Whether this is one of Ham's own plugins, each of which is a single file.</summary>
    public bool IsShipped { get; }

    /// <summary>Whether the code runs from its file, where the runtime uses what is precompiled.</summary>
    public bool RunsInPlace => openFile is not null;

    /// <summary>Each file's content, by its path within the folder; none for a plugin that runs in place.</summary>
    public IReadOnlyDictionary<string, byte[]> Files => files;

    /// <summary>Ham's own plugins are precompiled in one package and not in the other, so only their portable code counts.</summary>
    public string Sha256 => field ??= IsShipped ? PortableCode.Sha256(MainContent()) : HashFiles();

    /// <summary>Native code can be loaded only from a file, and code that asks where it is expects an answer.</summary>
    public bool NeedsFiles() => !IsShipped && files.Any(file => Path.GetDirectoryName(file.Key) != "" || IsNativeOrAsksForLocation(file.Value));

    public string[] PlatformFiles()
    {
        var folder = Path.Combine(Folder, PlatformFolder);
        return Directory.Exists(folder) ? Directory.GetFiles(folder, "*", SearchOption.AllDirectories) : [];
    }

    private static bool IsCode(string file) =>
        Path.GetExtension(file) is ".dll" or ".so" or ".dylib" || Path.GetFileName(file).Contains(".so.", StringComparison.Ordinal);

    private static bool IsNativeOrAsksForLocation(byte[] content)
    {
        try
        {
            using var image = new PEReader(new MemoryStream(content));
            if (!image.HasMetadata)
            {
                return true;
            }

            var metadata = image.GetMetadataReader();
            return metadata.MemberReferences
                .Select(member => metadata.GetString(metadata.GetMemberReference(member).Name))
                .Any(name => name is "get_Location" or "get_CodeBase" or "get_FullyQualifiedName");
        }
        catch (BadImageFormatException)
        {
            return true;
        }
    }

    private byte[] MainContent()
    {
        if (openFile is null)
        {
            return files[MainFile];
        }

        var content = new byte[RandomAccess.GetLength(openFile)];
        for (var done = 0; done < content.Length;)
        {
            var read = RandomAccess.Read(openFile, content.AsSpan(done), done);
            done += read > 0 ? read : throw new IOException($"{MainFile} was overwritten while Ham was running.");
        }

        return content;
    }

    private string HashFiles()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var content in files.Values)
        {
            hash.AppendData(content);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
