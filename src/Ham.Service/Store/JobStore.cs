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

    public async Task<Job?> Find(string id) =>
        id.All(char.IsAsciiHexDigitLower) ? (await database.Once(sql => sql.Query($"select * from ham_jobs where id = {id}", ReadJob))).FirstOrDefault() : null;

    public Task<List<Job>> Newest(int count, int skip) => database.Once(sql => sql.Query($"select * from ham_jobs order by created desc, id limit {count} offset {skip}", ReadJob));

    public Task<List<Job>> Active() => database.Once(sql => sql.Query($"select * from ham_jobs where state in ('queued', 'running') order by created", ReadJob));

    public async Task<long> CountActive() => await database.Once(sql => sql.Number($"select count(*) from ham_jobs where state in ('queued', 'running')")) ?? 0;

    public Task<List<JobFile>> Inputs(string id) => database.Once(sql => sql.Query($"select role, name, content from ham_files where job = {id} and role <> 'results'", ReadFile));

    public async Task<JobFile?> Results(string id) =>
        (await database.Once(sql => sql.Query($"select role, name, content from ham_files where job = {id} and role = 'results'", ReadFile))).FirstOrDefault();

    public Task SetStage(Job job, int stage) => database.Once(sql => sql.Execute($"update ham_jobs set stage = {stage} where id = {job.Id} and build = {job.Build} and stage < {stage}"));

    /// <summary>How often a task has been started, and whether it has an output.</summary>
    public async Task<(int Attempts, bool Done)> Progress(Job job, int position) => (await database.Once(sql => sql.Query(
        $"select attempts, case when output is null then 0 else 1 end from ham_tasks where job = {job.Id} and position = {position}",
        row => (row.GetInt32(0), row.GetInt32(1) == 1)))).FirstOrDefault();

    /// <summary>Records the attempts before the work starts, so that a crash cannot erase the count.</summary>
    public Task SetAttempts(Job job, int position, int attempts) => database.InTransaction(async sql =>
    {
        await sql.Execute($"update ham_jobs set state = 'running' where id = {job.Id} and state = 'queued'");
        return await sql.Execute(
            $"""
            insert into ham_tasks (job, position, attempts) select id, {position}, {attempts} from ham_jobs where id = {job.Id} and build = {job.Build} and state = 'running'
            on conflict (job, position) do update set attempts = {attempts}
            """);
    });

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
    public Task<bool> End(Job job, string state, string? reason, byte[]? results = null) => database.InTransaction(async sql =>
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

    /// <summary>Starts a job again under another build, with none of the old one's outputs.</summary>
    public Task Restart(Job job, string build, int total) => database.InTransaction(async sql =>
        await sql.Execute($"update ham_jobs set state = 'queued', build = {build}, stage = 0, total = {total}, done = 0, failed = 0 where id = {job.Id} and state in ('queued', 'running')") == 1
            ? await sql.Execute($"delete from ham_tasks where job = {job.Id}")
            : 0);

    public Task<int> RemoveFinishedBefore(DateTimeOffset moment) => database.Once(sql => sql.Execute($"delete from ham_jobs where finished < {moment.ToUnixTimeMilliseconds()}"));

    private static JobFile ReadFile(DbDataReader row) => new(row.GetString(0), row.GetString(1), row.GetFieldValue<byte[]>(2));

    private static Job ReadJob(DbDataReader row)
    {
        int Count(string column) => Convert.ToInt32(row[column]);
        DateTimeOffset? Time(string column) => row[column] is long milliseconds ? DateTimeOffset.FromUnixTimeMilliseconds(milliseconds) : null;
        return new((string)row["id"], (string)row["title"], (string)row["state"], row["reason"] as string, Time("created")!.Value, Time("finished"), new(Count("total"), Count("done"), Count("failed")))
        {
            Build = (string)row["build"],
            Stage = Count("stage"),
        };
    }
}
