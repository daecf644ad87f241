using System.Data.Common;

namespace Ham.Service;

/// <summary>Ham's own tables and their version. Quartz provisions and checks its own.</summary>
internal static class Schema
{
    /// <summary>Step n takes a store from version n to n + 1. A released step never changes; add another. SQLite accepts PostgreSQL's type names.</summary>
    public static readonly FormattableString[] Steps =
    [
        $"""
        create table ham_jobs (
            id text primary key, title text not null, state text not null, reason text, created bigint not null, finished bigint,
            build text not null, stage integer not null, total integer not null, done integer not null, failed integer not null);
        create index ham_jobs_by_state on ham_jobs (state);
        create index ham_jobs_by_age on ham_jobs (created);
        create table ham_files (
            job text not null references ham_jobs on delete cascade, role text not null, name text not null, content bytea not null, primary key (job, role));
        create table ham_tasks (
            job text not null references ham_jobs on delete cascade, position integer not null, attempts integer not null, output bytea, primary key (job, position));
        """,
        $"""
        alter table ham_jobs add column started bigint;
        alter table ham_jobs add column claimed integer not null default 0;
        alter table ham_tasks add column turn text;
        create unique index ham_tasks_by_turn on ham_tasks (job, turn);
        update ham_jobs set build = 'before turns' where state in ('queued', 'running');
        """,
    ];

    /// <summary>Brings the store up to date in one transaction, so that a failed step leaves it as it was.</summary>
    public static async Task Migrate(Database database, IReadOnlyList<FormattableString> steps)
    {
        try
        {
            if (!database.IsPostgres)
            {
                await database.Once(sql => sql.Execute($"pragma journal_mode = wal"));
            }

            await database.InTransaction(async sql =>
            {
                if (database.IsPostgres)
                {
                    // Processes that start together take turns. The number is arbitrary.
                    await sql.Execute($"select pg_advisory_xact_lock(4735309)");
                }

                await sql.Execute($"create table if not exists ham_schema (version integer not null)");
                var version = (int)(await sql.Number($"select version from ham_schema") ?? 0);
                if (version > steps.Count)
                {
                    throw new HamException($"The store has schema version {version}, and this Ham knows up to {steps.Count}; update Ham.");
                }

                foreach (var step in steps.Skip(version))
                {
                    await sql.Execute(step);
                }

                // A store that already holds jobs must still open.
                if (await NarrowEncoding(database, sql) is { } encoding && await sql.Number($"select count(*) from ham_jobs") == 0)
                {
                    throw new HamException($"Cannot open the store, {database.Description}: {encoding}");
                }

                // Written even when unchanged, so that a store which cannot be written is refused now.
                return await sql.Execute($"delete from ham_schema; insert into ham_schema values ({steps.Count})");
            });
        }
        catch (Exception exception) when (exception is DbException or System.Net.Sockets.SocketException)
        {
            throw StorageFault.AtStart(database, exception);
        }
    }

    /// <summary>Why the database cannot hold every letter; null if it can. SQL_ASCII keeps whatever bytes it is given.</summary>
    public static async Task<string?> NarrowEncoding(Database database, Sql sql)
    {
        var encoding = database.IsPostgres ? (await sql.Query($"show server_encoding", row => row.GetString(0)))[0] : "UTF8";
        return encoding is "UTF8" or "SQL_ASCII"
            ? null
            : $"Its encoding is {encoding}, which cannot hold every title and name. Make a database with 'createdb -E UTF8 -T template0'.";
    }
}
