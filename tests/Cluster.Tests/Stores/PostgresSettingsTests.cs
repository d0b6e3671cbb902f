using Npgsql;
using SatCluster.Silo.Stores.Postgres;
using SatCluster.Silo.Stores.Sql;

namespace SatCluster.Cluster.Tests.Stores;

public sealed class PostgresSettingsTests
{
    [Theory]
    [InlineData("postgres://a%40b:p%3B:w@[::1]:6000/d%20b?sslmode=verify-full")]
    [InlineData("postgresql://?host=::1&port=6000&user=a@b&password=p;:w&dbname=d%20b&sslmode=verify-full\r\n")]
    [InlineData(@"host=::1 port = 6000 user=a@b password='p;:w' dbname=d\ b sslmode=verify-full")]
    [InlineData("Host=::1;Port=6000;Username=a@b;Password='p;:w';Database=d b;SSL Mode=VerifyFull")]
    public void Each_way_to_write_a_connection_is_read_with_its_escapes(string connection)
    {
        NpgsqlConnectionStringBuilder settings = Parse(connection);

        Assert.Equal(
            (new PostgresHost("::1", 6000), "a@b", "p;:w", "d b", SslMode.VerifyFull),
            (Assert.Single(PostgresHost.AllOf(settings)), settings.Username, settings.Password, settings.Database,
                settings.SslMode));
    }

    [Theory]
    [InlineData("postgresql://a:1,[::1],c:3/d?target_session_attrs=read-write", "", "a:1, [::1]:5432, c:3")]
    [InlineData("postgresql:///d?host=a,b&port=7", "", "a:7, b:7")]
    [InlineData("postgresql://%2Frun%2Fpg/d", "", "/run/pg:5432")]
    [InlineData("postgresql://name/d?hostaddr=127.0.0.1", "", "127.0.0.1:5432")]
    [InlineData("postgresql://", "PGHOST=h PGPORT=9 PGDATABASE=d", "h:9")]
    [InlineData("postgresql://a:1/d", "PGHOST=h PGPORT=9 PGDATABASE=e", "a:1")]
    [InlineData("Host=a,b:2;Database=d", "PGPORT=9", "a:5432, b:2")]
    public void Hosts_are_paired_with_their_ports(string connection, string variables, string hosts) => Assert.Equal(
        $"PostgreSQL database 'd' at {hosts}", PostgresSettings.Describe(Parse(connection, variables)));

    [Theory]
    [InlineData("postgresql://h?ssl=true", "", SslMode.Require)]
    [InlineData("postgresql://h?sslrootcert=system", "", SslMode.VerifyFull)]
    [InlineData("postgresql://h?sslmode=require", "PGSSLROOTCERT=satcluster.dll", SslMode.VerifyCA)]
    [InlineData("postgresql://h", "PGSSLMODE=verify-ca", SslMode.VerifyCA)]
    [InlineData("Host=h", "PGSSLMODE=verify-full", SslMode.VerifyFull)]
    [InlineData("postgresql://h?sslmode=disable", "PGSSLMODE=require", SslMode.Disable)]
    public void The_mode_of_TLS_is_that_of_libpq(string connection, string variables, SslMode mode) =>
        Assert.Equal(mode, Parse(connection, variables).SslMode);

    [Fact]
    public void A_root_certificate_in_the_home_folder_is_used()
    {
        using var home = new Scratch();
        home.Write(".postgresql/root.crt", "");

        Assert.Equal(SslMode.VerifyCA, Parse("postgresql://h?sslmode=require", $"HOME={home.Root}").SslMode);
    }

    [Theory]
    [InlineData("hunter2", "cannot be read")]
    [InlineData("Password=hunter2", "names no host")]
    [InlineData("Host=h;Password=a;hunter2=b", "unknown keyword")]
    [InlineData("Host=h;Port=hunter2", "wrong value for 'port'")]
    [InlineData("host=h port=hunter2", "wrong value for 'port'")]
    [InlineData("Host=h Password=hunter2", "semicolons")]
    [InlineData("postgres://u:hunter2/@h/d", "not a valid URL")]
    [InlineData("postgres://h?password=a&hunter2", "not a valid URL")]
    [InlineData("postgres://a,b,c?port=1,2", "2 ports for 3 hosts")]
    [InlineData("postgres://h?sslmode=hunter2", "wrong value for 'sslmode'")]
    [InlineData("postgres://h", "wrong value for 'PGSSLMODE'", "PGSSLMODE=hunter2")]
    [InlineData("postgres://h?sslcrl=hunter2", "'sslcrl' is not supported")]
    [InlineData("postgres://h?sslmode=require&sslrootcert=absent.crt", "no file absent.crt")]
    [InlineData("postgres://h?sslmode=require&sslrootcert=system", "needs sslmode=verify-full")]
    [InlineData("postgres://a,b?target_session_attrs=standby", "needs the PostgreSQL primary")]
    public void A_wrong_connection_string_is_explained_and_not_repeated(
        string connection, string cause, string variables = "")
    {
        string message = Assert.Throws<StoreException>(() => Parse(connection, variables)).Message;
        Assert.Contains(cause, message);
        Assert.DoesNotContain("hunter2", message);
    }

    private static NpgsqlConnectionStringBuilder Parse(string connection, string variables = "") =>
        PostgresSettings.Parse(
            connection,
            variables.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(variable => variable.Split('='))
                .ToDictionary(pair => pair[0], pair => pair[1]).GetValueOrDefault);
}
