using Microsoft.Data.Sqlite;
using Npgsql;
using static SQLitePCL.raw;

namespace Ham.Service;

/// <summary>A statement that the database has rejected, and would reject however often it was asked.</summary>
/// <param name="IsOfValue">Whether the fault lies in a value, such as a letter that the database's encoding lacks.</param>
internal sealed record StoreRefusal(string Message, bool IsOfValue)
{
    /// <summary>The refusal behind an exception, however deep Quartz has wrapped it; null if it is of another kind.</summary>
    public static StoreRefusal? Behind(Exception? exception) => exception switch
    {
        null => null,
        _ when StorageFault.Behind(exception) is not null => null,

        // The classes of SQLSTATE: bad data and a limit passed; then no such feature, a constraint, a wrong statement and a trigger's error.
        PostgresException { SqlState: ['2', '2', ..] or ['5', '4', ..] } error => Of(error.MessageText, isOfValue: true),
        PostgresException error when error.SqlState[..2] is "0A" or "23" or "42" or "P0" => Of(error.MessageText, isOfValue: false),
        SqliteException { SqliteErrorCode: SQLITE_TOOBIG } => Of(exception.Message, isOfValue: true),
        SqliteException { SqliteErrorCode: SQLITE_ERROR or SQLITE_CONSTRAINT or SQLITE_MISMATCH } => Of(exception.Message, isOfValue: false),
        _ => Behind(exception.InnerException),
    };

    private static StoreRefusal Of(string cause, bool isOfValue) => new($"The store refused it: {cause.TrimEnd('.')}.", isOfValue);
}
