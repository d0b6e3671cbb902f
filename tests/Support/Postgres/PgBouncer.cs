using System.Data.Common;
using System.Diagnostics;

namespace SatCluster.Support.Postgres;

/// <summary>A real PgBouncer in transaction mode on loopback, before one database. It ends with this process.</summary>
internal sealed class PgBouncer : IDisposable
{
    // Its input closes when this process disposes of it or dies.
    private const string JanitorScript =
        """trap '' HUP INT; "$0" --quiet "$1/pgbouncer.ini" & read -r _; kill -9 $!; wait; rm -rf "$1" """;

    private static readonly Lazy<PostgresPrograms> Programs = new(Locate);

    private readonly Process _janitor;

    /// <param name="database">From <see cref="PostgresServer.CreateDatabase"/>.</param>
    /// <param name="sessions">How many of the server's sessions its clients share.</param>
    public PgBouncer(string database, int sessions)
    {
        var target = new DbConnectionStringBuilder { ConnectionString = database };
        int port = LoopbackPorts.Take();
        string folder = Directory.CreateTempSubdirectory("satcluster-pgbouncer-").FullName;
        File.WriteAllText(Path.Join(folder, "users"), $"\"{target["Username"]}\" \"{target["Password"]}\"\n");
        File.WriteAllText(
            Path.Join(folder, "pgbouncer.ini"),
            $"""
            [databases]
            * = host={target["Host"]} port={target["Port"]}
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            logfile = {folder}/log
            auth_type = scram-sha-256
            auth_file = {folder}/users
            pool_mode = transaction
            default_pool_size = {sessions}
            server_round_robin = 1

            """);
        if (PostgresPrograms.User is { } user)
            Commands.Run("chown", "-R", user, folder);

        ProcessStartInfo start = Programs.Value.StartInfo(
            "/bin/sh", "-c", JanitorScript, Path.Join(Programs.Value.Folder, "pgbouncer"), folder);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        _janitor = Process.Start(start)!;
        Connection = $"{database};Port={port}";
        if (!SpinWait.SpinUntil(() => HasStarted(Path.Join(folder, "log")), TimeSpan.FromMinutes(1)))
        {
            _janitor.StandardInput.Close();
            throw new IOException($"pgbouncer did not start: {_janitor.StandardError.ReadToEnd()}");
        }
    }

    public string Connection { get; }

    public static string? ReasonToSkip() =>
        PostgresPrograms.ReasonToSkip() ?? Prerequisite.ReasonToSkip("pgbouncer", () => Programs.Value);

    public void Dispose()
    {
        _janitor.StandardInput.Close();
        _janitor.WaitForExit();
        _janitor.Dispose();
    }

    private static bool HasStarted(string log) => File.Exists(log) && File.ReadAllText(log).Contains("process up");

    private static PostgresPrograms Locate()
    {
        if (Executables.Find("pgbouncer") is { } installed)
            return new PostgresPrograms(Path.GetDirectoryName(installed)!);

        string tree = DebianPackages.Fetch("pgbouncer");
        return new PostgresPrograms(Path.Join(tree, "usr", "sbin"), DebianPackages.LibrariesIn(tree));
    }
}
