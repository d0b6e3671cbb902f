using System.Diagnostics;

namespace SatCluster.Support.Postgres;

/// <summary>The programs of a PostgreSQL server: those of this machine, or else a copy that is fetched once.</summary>
/// <param name="Folder">Holds <c>initdb</c> and <c>pg_ctl</c>.</param>
/// <param name="Libraries">Where a fetched copy has the libraries that the machine lacks.</param>
internal sealed record PostgresPrograms(string Folder, string? Libraries = null)
{
    /// <summary>Names the folder of the programs to use, in place of any search.</summary>
    public const string FolderVariable = "SATCLUSTER_POSTGRES_BIN";

    /// <summary>PostgreSQL refuses to run as root.</summary>
    public static string? User { get; } = Environment.IsPrivilegedProcess ? "nobody" : null;

    private static readonly Lazy<PostgresPrograms> Located = new(Locate);

    /// <exception cref="IOException">There are none. The message says what was tried and what to do.</exception>
    public static PostgresPrograms Get() => Located.Value;

    public static string? ReasonToSkip() => Prerequisite.ReasonToSkip("PostgreSQL", Get);

    /// <summary>The newest version in a folder with a subfolder for each, as Debian and Red Hat lay them out.</summary>
    public static string? NewestUnder(string parent, string pattern = "*") => !Directory.Exists(parent)
        ? null
        : Directory.GetDirectories(parent, pattern)
            .OrderBy(version => version.Length).ThenBy(version => version, StringComparer.Ordinal)
            .Select(version => Path.Join(version, "bin")).LastOrDefault(HoldsServer);

    /// <summary>How to start <paramref name="program"/> as the server's user.</summary>
    public ProcessStartInfo StartInfo(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(Path.Combine(Folder, program), arguments) { WorkingDirectory = "/" };
        if (User is not null)
            start.UserName = User;
        if (Libraries is not null)
            start.Environment["LD_LIBRARY_PATH"] = Libraries;

        // The user's own settings would point the programs at another server.
        foreach (string name in start.Environment.Keys.Where(IsPostgresSetting).ToList())
            start.Environment.Remove(name);
        start.Environment["LC_ALL"] = "C";
        return start;
    }

    private static bool IsPostgresSetting(string name) => name.StartsWith("PG", StringComparison.Ordinal);

    private static bool HoldsServer(string folder) =>
        File.Exists(Path.Join(folder, "initdb")) && File.Exists(Path.Join(folder, "createdb"));

    private static PostgresPrograms Locate()
    {
        if (!OperatingSystem.IsLinux())
            throw new IOException("The tests start PostgreSQL on Linux only.");
        if (Environment.GetEnvironmentVariable(FolderVariable) is { Length: > 0 } named)
        {
            return HoldsServer(named)
                ? new PostgresPrograms(Path.GetFullPath(named))
                : throw new IOException($"{FolderVariable} is {named}, which lacks PostgreSQL's initdb or createdb.");
        }

        string? folder = OnPath() ?? NewestUnder("/usr/lib/postgresql") ?? NewestUnder("/usr", "pgsql-*");
        try
        {
            return folder is null ? Fetch() : new PostgresPrograms(folder);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"No PostgreSQL server is installed, and apt-get could not fetch one ({exception.Message.Trim()}). "
                + $"Install PostgreSQL, or set {FolderVariable} to the folder of its initdb.", exception);
        }
    }

    private static PostgresPrograms Fetch()
    {
        string tree = DebianPackages.Fetch("postgresql", ServerPackages);
        return new PostgresPrograms(
            NewestUnder(Path.Join(tree, "usr", "lib", "postgresql"))
                ?? throw new IOException($"{tree} holds no server: delete it"),
            DebianPackages.LibrariesIn(tree));
    }

    private static string[] ServerPackages(string dependencies)
    {
        const string Prefix = "postgresql-";
        string version = dependencies.Split(' ', '\n')
            .Where(word => word.StartsWith(Prefix, StringComparison.Ordinal)).Select(word => word[Prefix.Length..])
            .FirstOrDefault(version => version.All(char.IsAsciiDigit))
            ?? throw new IOException("the package lists have no PostgreSQL server");
        return [Prefix + version, $"{Prefix}client-{version}"];
    }

    private static string? OnPath()
    {
        if (Executables.Find("initdb") is not { } initdb)
            return null;
        string folder = Path.GetDirectoryName(File.ResolveLinkTarget(initdb, true)?.FullName ?? initdb)!;
        return HoldsServer(folder) ? folder : null;
    }
}
