using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Security.Cryptography;

namespace Ham.Engine;

/// <summary>The part of an assembly that precompiling it for a platform leaves as it was.</summary>
internal static class PortableCode
{
    /// <summary>
    /// Hashes the names, the constants and each method's instructions. The tables hold addresses, which precompiling moves;
    /// the module's id, in the GUID heap, is the compiler's own hash of its whole output and stands for them.
    /// </summary>
    public static string Sha256(byte[] assembly)
    {
        using var image = new PEReader(new MemoryStream(assembly));
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var metadata = image.GetMetadataReader();
        foreach (var heap in (HeapIndex[])[HeapIndex.Guid, HeapIndex.String, HeapIndex.UserString, HeapIndex.Blob])
        {
            hash.AppendData(image.GetMetadata().GetContent(metadata.GetHeapMetadataOffset(heap), metadata.GetHeapSize(heap)).AsSpan());
        }

        foreach (var method in metadata.MethodDefinitions)
        {
            var address = metadata.GetMethodDefinition(method).RelativeVirtualAddress;
            if (address != 0)
            {
                hash.AppendData(image.GetMethodBody(address).GetILContent().AsSpan());
            }
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
