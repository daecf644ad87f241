using Ham.Service;
using Npgsql;

namespace Ham.Tests;

public sealed class PostgresAddressTests : ServiceTests
{
    /// <summary>These are only read; nothing connects to them.</summary>
    [Theory]
    [InlineData("postgresql://ham@db/ham?connect_timeout=10", "Host=db;Username=ham;Database=ham;Timeout=10")]
    [InlineData("postgres://db:6000/ham?application_name=my%20ham", "Host=db;Port=6000;Database=ham;Application Name=my ham")]
    [InlineData("postgresql://a%40b:p%2Fw%3B@[::1]/x", "Host=::1;Username=a@b;Password='p/w;';Database=x")]
    [InlineData("postgresql:///ham?host=/run/postgresql&user=me&port=7", "Host=/run/postgresql;Port=7;Username=me;Database=ham")]
    [InlineData("postgresql://%2Frun%2Fpostgresql?dbname=ham", "Host=/run/postgresql;Database=ham")]
    [InlineData("postgresql://a:1,b/ham?target_session_attrs=read-write", "Host=a:1,b:5432;Port=1;Database=ham;Target Session Attributes=read-write")]
    [InlineData("postgresql://db?target_session_attrs=read-write&tcp_user_timeout=5", "Host=db")]
    [InlineData("postgresql://db?sslmode=verify-full&sslrootcert=ca.pem&channel_binding=require", "Host=db;SSL Mode=VerifyFull;Root Certificate=ca.pem;Channel Binding=Require")]
    [InlineData("postgresql://db?sslcert=c&sslkey=k&sslnegotiation=direct&gssencmode=disable", "Host=db;SSL Certificate=c;SSL Key=k;SSL Negotiation=Direct;GSS Encryption Mode=Disable")]
    [InlineData("postgresql://db?keepalives=1&keepalives_idle=30&keepalives_interval=5", "Host=db;TCP Keepalive=true;TCP Keepalive Time=30;TCP Keepalive Interval=5")]
    [InlineData("postgresql://db?options=-c%20search_path%3Dham&Maximum%20Pool%20Size=5", "Host=db;Options='-c search_path=ham';Maximum Pool Size=5")]
    [InlineData("postgresql://db?require_auth=scram-sha-256&krbsrvname=pg&passfile=f", "Host=db;Require Auth=ScramSHA256;Kerberos Service Name=pg;Passfile=f")]
    [InlineData(@"host=db  dbname = ham user=me password='a \'b\' ;c://d'", "Host=db;Database=ham;Username=me;Password=\"a 'b' ;c://d\"")]
    [InlineData("password=a;b host=db port=7", "Host=db;Port=7;Password='a;b'")]
    [InlineData("host=db password=a;port=7", "Host=db;Password='a;port=7'")]
    [InlineData("Host=db", "Host=db")]
    [InlineData("host=db; port=5432; password=a b=c", "Host=db;Password='a b=c'")]
    [InlineData("host=db sslmode=require sslrootcert=ca.pem", "Host=db;SSL Mode=VerifyCA;Root Certificate=ca.pem")]
    [InlineData("host=db sslrootcert=system sslmode=require", "Host=db;SSL Mode=VerifyFull")]
    public void An_address_means_what_it_means_to_libpq(string address, string expected)
    {
        static IEnumerable<string> Settings(NpgsqlConnectionStringBuilder builder) => builder.ConnectionString.Split(';').Order();

        Assert.Equal(Settings(new($"Port=5432;{expected}")), Settings(PostgresAddress.Parse(address, _ => null).Settings));
    }

    [Theory]
    [InlineData("postgresql:///ham", "far:6000")]
    [InlineData("postgresql://db/ham", "db:6000")]
    [InlineData("dbname=ham port=7", "far:7")]
    [InlineData("Database=ham;Username=ham", "far:6000")]
    [InlineData("Host=db;Port=5432;Database=ham", "db:5432")]
    public void The_environment_gives_what_the_address_leaves_out(string address, string server)
    {
        var environment = new Dictionary<string, string> { ["PGHOST"] = "far", ["PGPORT"] = "6000" };

        Assert.Equal($"PostgreSQL at {server}/ham", PostgresAddress.Parse(address, environment.GetValueOrDefault).ToString());
    }

    [Theory]
    [InlineData("--store", "host=db", "password=hidden-word")]
    [InlineData("--stor", "postgresql://ham:hidden-word@db/ham")]
    [InlineData("host=db password=hidden-word")]
    public void A_mistyped_command_does_not_print_the_password(params string[] words)
    {
        var error = Command.Ham(["worker", .. words]).Expect(2).Error;

        Assert.DoesNotContain("hidden-word", error);
    }

    [Theory]
    [InlineData("postgresql://ham:hidden-word@db/ham?sslcrl=list", "'sslcrl'")]
    [InlineData("postgresql://db/ham?password=hidden-word&connect_timeout=soon", "'connect_timeout'")]
    [InlineData("postgresql://ham:hidden-word/x@db/ham", "not a PostgreSQL connection")]
    [InlineData("mysql://ham:hidden-word@db/ham", "not a PostgreSQL connection")]
    [InlineData("host=db password=my hidden-word", "not a PostgreSQL connection")]
    [InlineData("host=db password='hidden-word", "not a PostgreSQL connection")]
    [InlineData("host=db password=my hidden=word", "after the password")]
    [InlineData("Host=db,Password=hidden-word", "not a PostgreSQL connection")]
    [InlineData("Host=db;Database=ham Password=hidden-word", "not a PostgreSQL connection")]
    [InlineData("host=ham:hidden-word@db", "not a PostgreSQL connection")]
    public void A_wrong_address_is_refused_without_its_password(string address, string cause)
    {
        var message = Assert.Throws<HamException>(() => Database.Open(address)).Message;

        Assert.Contains(cause, message);
        Assert.DoesNotContain("hidden", message);
    }

    [Fact]
    public async Task The_parameters_reach_the_server()
    {
        using var postgres = StartPostgres();
        using var database = Database.Open($"{postgres.Url}&connect_timeout=10&application_name=ham&target_session_attrs=read-write");

        Assert.Equal(["ham"], await database.Once(sql => sql.Query($"show application_name", row => row.GetString(0))));
    }
}
