using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Ham.Service;

namespace Ham.Tests;

public sealed class PostgresServerTests : ServiceTests
{
    [Fact]
    public async Task A_certificate_is_accepted_exactly_where_psql_accepts_it()
    {
        using var root = Root("root");
        using var unrelated = Root("unrelated");
        var (right, wrong) = (Scratch.Write("right.pem", root.ExportCertificatePem()), Scratch.Write("wrong.pem", unrelated.ExportCertificatePem()));
        using var postgres = StartPostgres(Issue(root, "db.test"));
        (string Parameters, bool Connects)[] cases =
        [
            ("host=127.0.0.1 sslmode=require", true),
            ($"host=127.0.0.1 sslmode=require sslrootcert={right}", true),
            ($"host=127.0.0.1 sslmode=require sslrootcert={wrong}", false),
            ($"host=127.0.0.1 sslmode=verify-full sslrootcert={right}", false),
            ($"host=db.test hostaddr=127.0.0.1 sslmode=verify-full sslrootcert={right}", true),
            ($"host=db.test hostaddr=127.0.0.1 sslmode=verify-full sslrootcert={wrong}", false),
            ($"host=other.test,db.test hostaddr=127.0.0.1,127.0.0.1 sslmode=verify-full sslrootcert={wrong}", false),
            ($"host=other.test hostaddr=127.0.0.1 sslmode=verify-full sslrootcert={right}", false),
        ];

        // Connections are pooled by their settings, which lack the certificate's name.
        foreach (var (index, (parameters, connects)) in cases.Index())
        {
            var address = $"{parameters} port={postgres.Port} user=ham dbname=postgres application_name=case{index}";
            using var database = Database.Open(address);
            var refusal = await Record.ExceptionAsync(() => Schema.Migrate(database, Schema.Steps));

            Assert.Equal(connects, Command.Run(Files.Program("psql"), [address, "-c", "select 1"]).Status == 0);
            Assert.True(connects ? refusal is null : refusal is HamException && refusal.Message.Contains("certificate"), $"{parameters}: {refusal}");
        }

        // The queue has connections of its own.
        using var server = new Server($"postgresql://ham@db.test:{postgres.Port}/postgres?hostaddr=127.0.0.1&sslmode=verify-full&sslrootcert={right}");
        server.AwaitEnd(server.Submit(Server.SmallStudy));
    }

    [Fact]
    public async Task A_latin1_database_is_refused_unless_it_holds_jobs_and_then_no_letter_stalls_it()
    {
        using var postgres = StartPostgres(encoding: "LATIN1");
        using var database = Database.Open(postgres.Connection);
        Assert.Contains("LATIN1", (await Assert.ThrowsAsync<HamException>(() => Schema.Migrate(database, Schema.Steps))).Message);

        FormattableString[] earlierStore = [.. Schema.Steps, $"create table ham_schema (version integer); insert into ham_schema values (2)"];
        foreach (var step in earlierStore)
        {
            await database.Once(sql => sql.Execute(step));
        }

        var store = new JobStore(database);
        await store.Add("abc", "earlier", "build", 1, []);
        Assert.True(await store.End((await store.Find("abc"))!, "failed", "β failed", [1]));
        using var server = new Server(postgres.Connection);

        Assert.Equal(("? failed", true), ((string)server.Job("abc")["reason"]!, (bool)server.Job("abc")["hasResults"]!));
        var (status, body) = server.Send(HttpMethod.Post, "jobs", Server.Form(Server.SmallStudy.Replace("{data", "{title: β, data")));
        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Contains("LATIN1", body);
    }

    [Fact]
    public async Task A_lasting_error_ends_the_job()
    {
        using var postgres = StartPostgres();
        using var server = new Server(postgres.Connection);
        using var database = Database.Open(postgres.Connection);
        await database.Once(sql => sql.Execute($"alter table ham_tasks add constraint no_outputs check (output is null)"));

        var job = server.AwaitEnd(server.Submit(Server.SmallStudy), "failed");

        Assert.Contains("no_outputs", (string)job["reason"]!);
    }

    private static X509Certificate2 Root(string name)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        return request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-2), DateTimeOffset.UtcNow.AddDays(2));
    }

    private static string Issue(X509Certificate2 root, string host)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={host}", key, HashAlgorithmName.SHA256);
        using var issued = request.Create(root, DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1), [1]);
        return $"{issued.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n";
    }
}
