using System.Security.Authentication;
using Microsoft.Data.Sqlite;
using Npgsql;
using static SQLitePCL.raw;

namespace Ham.Service;

/// <summary>The folder in which uploads are unpacked cannot be written.</summary>
internal sealed class TemporaryFolderException(Exception cause) : Exception($"{Path.GetTempPath()}: {DiskFault.Cause(cause)}", cause)
{
    public static bool IsCause(Exception exception) =>
        DiskFault.IsFull(exception) || DiskFault.IsReadOnly(exception) || exception is DirectoryNotFoundException or FileNotFoundException;
}

/// <summary>Trouble with the store or the temporary folder that lasts until someone mends it. Its message holds no path, so a client may see it.</summary>
internal sealed record StorageFault(string Message, bool IsFull = false)
{
    private static readonly StorageFault
        Full = new("The store is full; free space on its disk, or delete finished jobs.", IsFull: true),
        ReadOnly = new("The store is read-only; give the server's user the right to write to it."),
        Unwritable = new("The store's disk refused a read or a write; it may be full, over a quota or failing."),
        Damaged = new("The store is damaged; restore it from a back-up."),
        TemporaryFull = new("The server's temporary folder is full; free space there, or set TMPDIR to another.", IsFull: true),
        TemporaryUnwritable = new("The server's temporary folder cannot be written; set TMPDIR to one that can.");

    /// <summary>The fault behind an exception, however deep Quartz has wrapped it; null if it is of another kind.</summary>
    public static StorageFault? Behind(Exception? exception) => exception switch
    {
        null => null,
        TemporaryFolderException { InnerException: { } cause } => DiskFault.IsFull(cause) ? TemporaryFull : TemporaryUnwritable,
        SqliteException { SqliteErrorCode: SQLITE_FULL } => Full,
        SqliteException { SqliteErrorCode: SQLITE_READONLY or SQLITE_PERM } => ReadOnly,
        SqliteException { SqliteErrorCode: SQLITE_IOERR or SQLITE_CANTOPEN } => Unwritable,
        SqliteException { SqliteErrorCode: SQLITE_CORRUPT or SQLITE_NOTADB } => Damaged,
        PostgresException { SqlState: PostgresErrorCodes.DiskFull } => Full,
        PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction or PostgresErrorCodes.InsufficientPrivilege } => ReadOnly,
        PostgresException { SqlState: PostgresErrorCodes.IoError } => Unwritable,
        PostgresException { SqlState: PostgresErrorCodes.DataCorrupted or PostgresErrorCodes.IndexCorrupted } => Damaged,
        _ => Behind(exception.InnerException),
    };

    /// <summary>The error for a store that fails while a process starts.</summary>
    public static HamException AtStart(Database database, Exception exception)
    {
        var root = exception.GetBaseException();
        var cause = (Behind(exception), root) switch
        {
            ({ } fault, _) => $"{fault.Message} {root.Message}",
            (_, AuthenticationException) => $"The server's certificate is not signed by a trusted root, or is for another host. {root.Message}",
            _ => exception.Message,
        };
        return new HamException($"Cannot open the store, {database.Description}: {cause}", exception);
    }
}
