using System.Data;
using System.Data.Common;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Ham.Service;

/// <summary>The store's database: SQLite in a folder that this process alone holds, or PostgreSQL. Its connection string is never shown.</summary>
internal sealed class Database : IDisposable
{
    private readonly FileStream? folderLock;

    private Database(DbProviderFactory factory, string connectionString, string description, FileStream? folderLock = null) =>
        (Factory, ConnectionString, Description, this.folderLock) = (factory, connectionString, description, folderLock);

    public DbProviderFactory Factory { get; }

    public string ConnectionString { get; }

    public string Description { get; }

    public bool IsPostgres => folderLock is null;

    public static bool NamesPostgres(string store) => store.Contains("://") || store.Contains('=');

    public static Database Open(string store) => NamesPostgres(store) ? Postgres(store) : Sqlite(store);

    public async Task<DbConnection> Connect()
    {
        var connection = Factory.CreateConnection()!;
        try
        {
            connection.ConnectionString = ConnectionString;
            await connection.OpenAsync();
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    public async Task<T> InTransaction<T>(Func<Sql, Task<T>> work)
    {
        await using var connection = await Connect();
        await using var transaction = await connection.BeginTransactionAsync();
        var result = await work(new Sql(connection, transaction));
        await transaction.CommitAsync();
        return result;
    }

    /// <summary>For a single statement, which is atomic by itself.</summary>
    public async Task<T> Once<T>(Func<Sql, Task<T>> work)
    {
        await using var connection = await Connect();
        return await work(new Sql(connection, null));
    }

    public void Dispose()
    {
        if (folderLock is not null)
        {
            // Closing the last connection folds the write-ahead log into the file.
            SqliteConnection.ClearPool(new SqliteConnection(ConnectionString));
            folderLock.Dispose();
        }
    }

    private static Database Sqlite(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
            var path = Path.GetFullPath(Path.Combine(folder, "ham.db"));
            var held = new FileStream(Path.Combine(folder, "ham.lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            return new(new PatientSqlite(), new SqliteConnectionStringBuilder { DataSource = path, DefaultTimeout = 60 }.ConnectionString, $"SQLite at {path}", held);
        }
        catch (IOException exception) when (DiskFault.IsLocked(exception))
        {
            throw new HamException($"The store '{folder}' is in use by another server. SQLite serves one process; use PostgreSQL for several.", exception);
        }
        catch (Exception exception) when (DiskFault.Is(exception))
        {
            throw new HamException($"Cannot write to the store '{folder}': {DiskFault.Cause(exception)}", exception);
        }
    }

    private static Database Postgres(string store)
    {
        var address = PostgresAddress.Parse(store, Environment.GetEnvironmentVariable);
        var settings = address.Settings;
        settings.MaxPoolSize = settings.ShouldSerialize("Maximum Pool Size") ? settings.MaxPoolSize : 20;
        if (settings is { SslMode: >= SslMode.VerifyCA, RootCertificate: { } root } && !File.Exists(root))
        {
            throw new HamException($"--store: the root certificate '{root}' does not exist, so the server's cannot be checked.");
        }

        return new(new NamedPostgres(address.CertificateNames), settings.ConnectionString, address.ToString());
    }

    /// <summary>Makes every connection, Quartz's too, expect the host's name in the certificate where it dials the host's number.</summary>
    private sealed class NamedPostgres(IReadOnlyDictionary<string, string> names) : DbProviderFactory
    {
        public override DbConnection CreateConnection() => new NpgsqlConnection
        {
            SslClientAuthenticationOptionsCallback = tls => tls.TargetHost = names.GetValueOrDefault(tls.TargetHost!) ?? tls.TargetHost,
        };

        public override DbCommand CreateCommand() => new NpgsqlCommand();

        public override DbParameter CreateParameter() => new NpgsqlParameter();
    }

    /// <summary>Makes every connection, Quartz's too, wait for a lock inside SQLite. The driver's own retry sleeps 150 ms at a time.</summary>
    private sealed class PatientSqlite : DbProviderFactory
    {
        public override DbConnection CreateConnection()
        {
            var connection = new SqliteConnection();
            connection.StateChange += (_, change) => _ = change.CurrentState == ConnectionState.Open ? SQLitePCL.raw.sqlite3_busy_timeout(connection.Handle, 5000) : 0;
            return connection;
        }

        public override DbCommand CreateCommand() => new SqliteCommand();

        public override DbParameter CreateParameter() => new SqliteParameter();
    }
}
