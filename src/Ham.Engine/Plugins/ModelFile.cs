using System.Security.Cryptography;

namespace Ham.Engine;

/// <summary>A model file of the catalogue, known by its file's name. It is read once, and compiled only when it is used or listed.</summary>
internal sealed record ModelFile(string Path, byte[] Content, bool IsShipped)
{
    public static string ShippedFolder => System.IO.Path.Combine(AppContext.BaseDirectory, "models");

    public string FileName => System.IO.Path.GetFileName(Path);

    public string Name => System.IO.Path.GetFileNameWithoutExtension(Path);

    public string Sha256 => Convert.ToHexStringLower(SHA256.HashData(Content));

    /// <summary>Messages call it by its bare name, since a server shows them to people who have no business with its paths.</summary>
    public ModelSource ToSource() => ModelText.Decode(FileName, Content);
}
