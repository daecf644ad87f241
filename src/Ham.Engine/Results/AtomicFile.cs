using System.Text;

namespace Ham.Engine;

/// <summary>A file to write. Without <paramref name="Durable"/>, a power cut may lose it; that suits files which can be made again.</summary>
internal sealed record PendingFile(string Path, byte[] Content, bool Durable);

/// <summary>Writes files so that they appear whole or not at all.</summary>
internal static class AtomicFile
{
    public static void Write(string path, string text) => Write(path, Encoding.UTF8.GetBytes(text));

    public static void Write(string path, byte[] content, bool durable = true) => WriteTogether([new(path, content, durable)]);

    /// <summary>Writes every file under a temporary name before any takes its place, so that a full disk leaves the earlier set whole.</summary>
    public static void WriteTogether(IReadOnlyList<PendingFile> files)
    {
        var drafts = files.Select(file => new Draft(file)).ToList();
        try
        {
            drafts.ForEach(draft => draft.Write());

            // A new name can need space in its folder, and can be taken back. Replacing a file needs none, and cannot.
            foreach (var draft in drafts.OrderBy(draft => draft.Replaces))
            {
                draft.Publish();
            }
        }
        catch (HamException)
        {
            drafts.ForEach(draft => draft.Discard());
            throw;
        }
    }

    private sealed class Draft(PendingFile file)
    {
        private readonly string temporary = Path.Combine(FolderOf(file), $".{Path.GetRandomFileName()}.tmp");
        private bool published;

        public bool Replaces { get; } = File.Exists(file.Path);

        public void Write() => Attempt(() =>
        {
            if (Directory.Exists(file.Path))
            {
                throw new IOException("a folder has that name.");
            }

            Directory.CreateDirectory(FolderOf(file));
            using var stream = new FileStream(temporary, FileMode.CreateNew);
            stream.Write(file.Content);
            stream.Flush(flushToDisk: file.Durable);
        });

        public void Publish()
        {
            Attempt(() => File.Move(temporary, file.Path, overwrite: true));
            published = true;
        }

        public void Discard()
        {
            var leftover = published && !Replaces ? file.Path : temporary;
            if (File.Exists(leftover))
            {
                File.Delete(leftover);
            }
        }

        private static string FolderOf(PendingFile file) => Path.GetDirectoryName(Path.GetFullPath(file.Path))!;

        private void Attempt(Action step)
        {
            try
            {
                step();
            }
            catch (Exception exception) when (DiskFault.Is(exception))
            {
                throw new HamException($"Cannot write '{file.Path}': {DiskFault.Cause(exception)}", exception);
            }
        }
    }
}
