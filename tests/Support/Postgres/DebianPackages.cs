namespace SatCluster.Support.Postgres;

/// <summary>
/// Unpacks the distribution's PostgreSQL into a cache folder. Unlike an installation this needs no root, starts no
/// service and changes nothing else on the machine.
/// </summary>
internal static class DebianPackages
{
    /// <summary>Root's home is closed to the user that the server runs as.</summary>
    public static string DefaultCache => Path.Join(
        Environment.IsPrivilegedProcess
            ? "/var/cache"
            : Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache"),
        "satcluster-tests", "postgresql");

    public static PostgresPrograms Fetch(string cache)
    {
        if (!Directory.Exists(cache))
            Unpack(cache);

        string libraries = Path.Join(cache, "usr", "lib");
        return new PostgresPrograms(
            PostgresPrograms.NewestUnder(Path.Join(libraries, "postgresql"))
                ?? throw new IOException($"{cache} holds no server: delete it"),
            string.Join(':', Directory.GetDirectories(libraries, "*-linux-*").Append(libraries)));
    }

    private static void Unpack(string cache)
    {
        string work = $"{cache}.{Environment.ProcessId}";
        string tree = Path.Join(work, "tree");
        try
        {
            Directory.CreateDirectory(Path.Join(work, "lists", "partial"));
            Directory.CreateDirectory(Path.Join(work, "archives", "partial"));
            string[] own =
                ["-o", $"Dir::State::Lists={work}/lists", "-o", $"Dir::Cache={work}", "-o", "Debug::NoLocking=1"];
            Commands.Run("apt-get", [.. own, "-qq", "update"]);
            string version = ServerVersion(Commands.Run("apt-cache", [.. own, "depends", "postgresql"]));
            Commands.Run(
                "apt-get",
                [
                    .. own, "-qq", "install", "--download-only", "--reinstall", "--no-install-recommends",
                    $"postgresql-{version}", $"postgresql-client-{version}",
                ]);
            foreach (string package in Directory.GetFiles(Path.Join(work, "archives"), "*.deb"))
                Commands.Run("dpkg-deb", "--extract", package, tree);
            Directory.Move(tree, cache);
        }
        catch (IOException) when (Directory.Exists(cache))
        {
            // Another test process was quicker.
        }
        finally
        {
            if (Directory.Exists(work))
                Directory.Delete(work, recursive: true);
        }
    }

    private static string ServerVersion(string dependencies)
    {
        const string Prefix = "postgresql-";
        return dependencies.Split(' ', '\n')
            .Where(word => word.StartsWith(Prefix, StringComparison.Ordinal)).Select(word => word[Prefix.Length..])
            .FirstOrDefault(version => version.All(char.IsAsciiDigit))
            ?? throw new IOException("the package lists have no PostgreSQL server");
    }
}
