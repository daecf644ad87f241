using System.Data.Common;
using System.Text.Json;

namespace Ham.Service;

/// <summary>
/// Jobs, their files and their tasks' outputs. Every write by a worker names the build that it computed with and
/// requires the job to be active, so a late, repeated or foreign result changes nothing.
/// </summary>
internal sealed class JobStore(Database database)
{
    private static long Now => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    public Task Add(string id, string title, string build, int total, IEnumerable<JobFile> files) => database.InTransaction(async sql =>
    {
        await sql.Execute($"insert into ham_jobs (id, title, state, created, build, stage, total, done, failed) values ({id}, {title}, 'queued', {Now}, {build}, 0, {total}, 0, 0)");
        foreach (var file in files)
        {
            await sql.Execute($"insert into ham_files values ({id}, {file.Role}, {file.Name}, {file.Content})");
        }

        return 0;
    });

    public async Task<Job?> Find(string id) => id.All(char.IsAsciiHexDigitLower)
        ? (await Jobs($"select ham_jobs.*, name from ham_jobs left join ham_files on job = id and role = 'data' where id = {id}")).FirstOrDefault()
        : null;

    public Task<List<Job>> Newest(int count, int skip) => Jobs(
        $"""
        select listed.*, (select name from ham_files where job = listed.id and role = 'data') as name
        from (select * from ham_jobs order by created desc, id limit {count} offset {skip}) as listed order by created desc, id
        """);

    public Task<List<Job>> Active() => Jobs($"select *, null as name from ham_jobs where state in ('queued', 'running') order by created");

    public async Task<long> CountActive() => await database.Once(sql => sql.Number($"select count(*) from ham_jobs where state in ('queued', 'running')")) ?? 0;

    public Task<List<JobFile>> Inputs(string id) => database.Once(sql => sql.Query($"select role, name, content from ham_files where job = {id} and role <> 'results'", ReadFile));

    public async Task<JobFile?> Results(string id) =>
        (await database.Once(sql => sql.Query($"select role, name, content from ham_files where job = {id} and role = 'results'", ReadFile))).FirstOrDefault();

    public Task SetStage(Job job, int stage) => database.Once(sql => sql.Execute($"update ham_jobs set stage = {stage} where id = {job.Id} and build = {job.Build} and stage < {stage}"));

    public async Task<bool> IsTaken(Job job, Turn turn) =>
        await database.Once(sql => sql.Number($"select position from ham_tasks where job = {job.Id} and turn = {turn.Name}")) is not null;

    /// <summary>The task that the turn took before, or else the round's next; null if none is left or the job has moved on.</summary>
    /// <param name="round">The positions of the round's tasks.</param>
    /// <param name="earlierTasks">The number of tasks in earlier rounds.</param>
    public Task<Claim?> Claim(Job job, Turn turn, IReadOnlyList<int> round, int earlierTasks) => database.InTransaction<Claim?>(async sql =>
    {
        // This locks the job's row, so that no two turns take one task.
        var claimed = await sql.Number(
            $"""
            update ham_jobs set state = 'running', started = coalesce(started, {Now})
            where id = {job.Id} and build = {job.Build} and state in ('queued', 'running') returning claimed
            """);
        if (claimed is null)
        {
            return null;
        }

        var next = (int)claimed - earlierTasks;
        var taken = await sql.Query(
            $"select position, attempts, case when output is null then 0 else 1 end from ham_tasks where job = {job.Id} and turn = {turn.Name}",
            row => new Claim(row.GetInt32(0), row.GetInt32(1), IsDone: row.GetInt32(2) == 1, IsRepeat: true, MoreWait: next < round.Count));
        if (taken.Count > 0 || next < 0 || next >= round.Count)
        {
            return taken.FirstOrDefault();
        }

        await sql.Execute($"update ham_jobs set claimed = claimed + 1 where id = {job.Id}");
        await sql.Execute($"insert into ham_tasks (job, position, attempts, turn) values ({job.Id}, {round[next]}, 0, {turn.Name})");
        return new Claim(round[next], Attempts: 0, IsDone: false, IsRepeat: false, MoreWait: next + 1 < round.Count);
    });

    /// <summary>Records the attempts before the work starts, so that a crash cannot erase the count.</summary>
    public Task SetAttempts(Job job, int position, int attempts) => database.Once(sql => sql.Execute(
        $"""
        update ham_tasks set attempts = {attempts}
        where position = {position} and job = (select id from ham_jobs where id = {job.Id} and build = {job.Build})
        """));

    /// <summary>Stores an output unless there is one, and gives the number of the job's tasks that have ended; null if the job has moved on.</summary>
    public Task<long?> Save(Job job, int position, TaskOutput output) => database.InTransaction(async sql =>
    {
        // Locking the job's row first orders this against other saves, a cancellation and a restart.
        if (await sql.Execute($"update ham_jobs set done = done where id = {job.Id} and build = {job.Build} and state = 'running'") == 0)
        {
            return null;
        }

        var content = JsonSerializer.SerializeToUtf8Bytes(output, ResultJson.Format.TaskOutput);
        var added = await sql.Execute($"update ham_tasks set output = {content} where job = {job.Id} and position = {position} and output is null");
        return await sql.Number($"update ham_jobs set done = done + {added}, failed = failed + {(output.Failure is null ? 0 : added)} where id = {job.Id} returning done");
    });

    public async Task<Dictionary<int, TaskOutput>> Outputs(Job job, int first, int last) => (await database.Once(sql => sql.Query(
        $"select position, output from ham_tasks where job = {job.Id} and position between {first} and {last} and output is not null",
        row => (row.GetInt32(0), JsonSerializer.Deserialize(row.GetFieldValue<byte[]>(1), ResultJson.Format.TaskOutput)!)))).ToDictionary();

    /// <summary>Ends an active job, and replaces its tasks' outputs with the results if there are any. False if it had ended already.</summary>
    public async Task<bool> End(Job job, string state, string? reason, byte[]? results = null)
    {
        try
        {
            return await WriteEnd(job, state, reason, results);
        }
        catch (DbException exception) when (reason is not null && StoreRefusal.Behind(exception) is { IsOfValue: true })
        {
            // A letter that the database cannot hold must not cost the results.
            var plain = string.Concat(reason.Select(letter => letter is >= ' ' and <= '~' ? letter : '?'));
            return await WriteEnd(job, state, plain, results);
        }
    }

    /// <summary>Starts a job again under another build, with none of the old one's outputs.</summary>
    public Task Restart(Job job, string build, int total) => database.InTransaction(async sql =>
    {
        var restarted = await sql.Execute(
            $"""
            update ham_jobs set state = 'queued', build = {build}, stage = 0, total = {total}, claimed = 0, done = 0, failed = 0, started = null
            where id = {job.Id} and state in ('queued', 'running')
            """);
        return restarted == 1 ? await sql.Execute($"delete from ham_tasks where job = {job.Id}") : 0;
    });

    public Task RemoveFinished(Job job) => database.Once(sql => sql.Execute($"delete from ham_jobs where id = {job.Id} and finished is not null"));

    public Task<int> RemoveFinishedBefore(DateTimeOffset moment) => database.Once(sql => sql.Execute($"delete from ham_jobs where finished < {moment.ToUnixTimeMilliseconds()}"));

    private Task<bool> WriteEnd(Job job, string state, string? reason, byte[]? results) => database.InTransaction(async sql =>
    {
        var ended = await sql.Execute(
            $"update ham_jobs set state = {state}, reason = {reason}, finished = {Now} where id = {job.Id} and build = {job.Build} and state in ('queued', 'running')") == 1;
        if (ended && results is not null)
        {
            await sql.Execute($"insert into ham_files values ({job.Id}, 'results', {ResultsFile.Name}, {results})");
            await sql.Execute($"update ham_jobs set stage = {Job.Assembled} where id = {job.Id}");
            await sql.Execute($"delete from ham_tasks where job = {job.Id}");
        }

        return ended;
    });

    private Task<List<Job>> Jobs(FormattableString query) => database.Once(sql => sql.Query(query, ReadJob));

    private static JobFile ReadFile(DbDataReader row) => new(row.GetString(0), row.GetString(1), row.GetFieldValue<byte[]>(2));

    private static Job ReadJob(DbDataReader row)
    {
        int Count(string column) => Convert.ToInt32(row[column]);
        DateTimeOffset? Time(string column) => row[column] is long milliseconds ? DateTimeOffset.FromUnixTimeMilliseconds(milliseconds) : null;
        return new((string)row["id"], (string)row["title"], (string)row["state"], row["reason"] as string, Time("created")!.Value, Time("finished"), new(Count("total"), Count("done"), Count("failed")))
        {
            Data = row["name"] as string,
            Build = (string)row["build"],
            Stage = Count("stage"),
            Started = Time("started"),
        };
    }
}
