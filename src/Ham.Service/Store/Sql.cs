using System.Data.Common;

namespace Ham.Service;

/// <summary>Runs statements in which every interpolated value is a parameter, so that no text can become SQL.</summary>
internal sealed class Sql(DbConnection connection, DbTransaction? transaction)
{
    public async Task<int> Execute(FormattableString statement)
    {
        await using var command = Command(statement);
        return await command.ExecuteNonQueryAsync();
    }

    public async Task<List<T>> Query<T>(FormattableString statement, Func<DbDataReader, T> read)
    {
        await using var command = Command(statement);
        await using var reader = await command.ExecuteReaderAsync();
        var rows = new List<T>();
        while (await reader.ReadAsync())
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    /// <summary>The first column of the first row; null where there is no row.</summary>
    public async Task<long?> Number(FormattableString statement) => (await Query(statement, row => (long?)Convert.ToInt64(row.GetValue(0)))).FirstOrDefault();

    private DbCommand Command(FormattableString statement)
    {
        var command = connection.CreateCommand();
        command.Transaction = transaction;
        command.CommandText = string.Format(statement.Format, [.. Enumerable.Range(0, statement.ArgumentCount).Select(index => $"@p{index}")]);
        foreach (var (index, value) in statement.GetArguments().Index())
        {
            var parameter = command.CreateParameter();
            (parameter.ParameterName, parameter.Value) = ($"@p{index}", value ?? DBNull.Value);
            command.Parameters.Add(parameter);
        }

        return command;
    }
}
