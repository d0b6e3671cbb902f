using System.Diagnostics;
using System.Globalization;
using System.Security.Cryptography;

namespace SatCluster.Support.Postgres;

/// <summary>A real PostgreSQL server on loopback. It and its files end with this process, however that ends.</summary>
internal sealed class PostgresServer : IDisposable
{
    private const string Role = "satcluster";

    // Its input closes when this process disposes of it or dies.
    private const string JanitorScript =
        """trap '' HUP INT TERM; read -r _; exec >/dev/null 2>&1; "$0" stop -m immediate -D "$1/data"; rm -rf "$1" """;

    private static readonly Lazy<PostgresServer> SharedServer = new(() => new PostgresServer());

    private readonly PostgresPrograms _programs;
    private readonly string _password;
    private readonly Process _janitor;
    private int _databases;

    /// <summary>Makes and starts a server of the caller's own, which takes about a second.</summary>
    /// <param name="programs">By default, those that are found.</param>
    /// <param name="standbyOf">The server to copy and follow, if any.</param>
    /// <exception cref="IOException">There is no PostgreSQL to be had, or it did not start.</exception>
    public PostgresServer(PostgresPrograms? programs = null, PostgresServer? standbyOf = null)
    {
        _password = standbyOf?._password ?? RandomNumberGenerator.GetHexString(32);
        _programs = programs ?? PostgresPrograms.Get();
        Folder = Directory.CreateTempSubdirectory("satcluster-postgres-").FullName;
        File.WriteAllText(Path.Join(Folder, "password"), _password);
        if (PostgresPrograms.User is { } user)
            Commands.Run("chown", "-R", user, Folder);

        ProcessStartInfo janitor =
            _programs.StartInfo("/bin/sh", "-c", JanitorScript, Path.Join(_programs.Folder, "pg_ctl"), Folder);
        janitor.RedirectStandardInput = janitor.RedirectStandardOutput = janitor.RedirectStandardError = true;
        _janitor = Process.Start(janitor)!;
        try
        {
            Initialise(standbyOf);
            Start();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>One server for all the tests that only need a database. Do not stop it or dispose of it.</summary>
    public static PostgresServer Shared => SharedServer.Value;

    public int Port { get; } = LoopbackPorts.Take();

    /// <summary>Holds its socket, and all its files.</summary>
    public string Folder { get; }

    public string LogPath => Path.Join(Folder, "log");

    private string Data => Path.Join(Folder, "data");

    /// <summary>Makes an empty database and returns its connection string.</summary>
    public string CreateDatabase()
    {
        string name = $"test{Interlocked.Increment(ref _databases)}";
        string port = Port.ToString(CultureInfo.InvariantCulture);
        ProcessStartInfo create = _programs.StartInfo("createdb", "-h", "127.0.0.1", "-p", port, "-U", Role, name);
        create.Environment["PGPASSWORD"] = _password;
        Commands.Run(create);
        return $"Host=127.0.0.1;Port={port};Username={Role};Password={_password};Database={name}";
    }

    /// <summary>Starts the stopped server on its old port, and returns when it accepts connections.</summary>
    public void Start()
    {
        try
        {
            Run("pg_ctl", "start", "--wait", "-D", Data, "-l", LogPath);
        }
        catch (IOException exception) when (File.Exists(LogPath))
        {
            throw new IOException($"{exception.Message}{File.ReadAllText(LogPath)}", exception);
        }
    }

    /// <param name="crash">Ends it with no checkpoint, so that the next start has to recover from the log.</param>
    public void Stop(bool crash = false) =>
        Run("pg_ctl", "stop", "--wait", "-D", Data, "-m", crash ? "immediate" : "fast");

    public void Restart(bool crash = false)
    {
        Stop(crash);
        Start();
    }

    public void Promote() => Run("pg_ctl", "promote", "--wait", "-D", Data);

    /// <summary>Restarts it with a copy of the certificate and its key.</summary>
    public void UseTls(string certificate, string key)
    {
        File.Copy(certificate, Path.Join(Data, "server.crt"));
        File.Copy(key, Path.Join(Data, "server.key"));
        if (PostgresPrograms.User is { } user)
            Commands.Run("chown", "-R", user, Data);
        File.AppendAllLines(Path.Join(Data, "postgresql.conf"), ["ssl = on"]);
        Restart();
    }

    public void Dispose()
    {
        _janitor.StandardInput.Close();
        _janitor.WaitForExit();
        _janitor.Dispose();
    }

    private void Initialise(PostgresServer? primary)
    {
        if (primary is null)
        {
            Run("initdb", "-D", Data, "-U", Role, "--pwfile", Path.Join(Folder, "password"), "--auth", "scram-sha-256",
                "--encoding", "UTF8", "--no-locale", "--no-sync");
        }
        else
        {
            Run("pg_basebackup", "-D", Data, "--write-recovery-conf", "--checkpoint=fast", "--no-sync", "-d",
                $"host=127.0.0.1 port={primary.Port} user={Role} password={_password}");
        }

        File.AppendAllLines(
            Path.Join(Data, "postgresql.conf"),
            ["listen_addresses = '127.0.0.1'", $"port = {Port}", $"unix_socket_directories = '{Folder}'"]);
    }

    private void Run(string program, params string[] arguments) =>
        Commands.Run(_programs.StartInfo(program, arguments));
}
