namespace SatCluster.Support;

/// <summary>
/// Unpacks the distribution's packages into a cache folder. Unlike an installation this needs no root, starts no
/// service and changes nothing else on the machine.
/// </summary>
internal static class DebianPackages
{
    /// <summary>Root's home is closed to the user that a server runs as.</summary>
    public static string Caches => Path.Join(
        Environment.IsPrivilegedProcess
            ? "/var/cache"
            : Path.Join(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache"),
        "satcluster-tests");

    /// <summary>Returns the root of a tree with the packages, and what they need that the machine lacks.</summary>
    /// <param name="package">What is wanted.</param>
    /// <param name="choose">Given what that depends on, names the packages to take in its place.</param>
    /// <exception cref="IOException">They cannot be had.</exception>
    public static string Fetch(string package, Func<string, string[]>? choose = null)
    {
        string cache = Path.Join(Caches, package);
        if (!Directory.Exists(cache))
            Unpack(cache, package, choose);
        return cache;
    }

    /// <summary>The <c>LD_LIBRARY_PATH</c> for the programs of such a tree.</summary>
    public static string LibrariesIn(string tree)
    {
        string libraries = Path.Join(tree, "usr", "lib");
        string[] byPlatform = Directory.Exists(libraries) ? Directory.GetDirectories(libraries, "*-linux-*") : [];
        return string.Join(':', byPlatform.Append(libraries));
    }

    private static void Unpack(string cache, string package, Func<string, string[]>? choose)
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
            string[] packages = choose?.Invoke(Commands.Run("apt-cache", [.. own, "depends", package])) ?? [package];
            Commands.Run(
                "apt-get",
                [.. own, "-qq", "install", "--download-only", "--reinstall", "--no-install-recommends", .. packages]);
            foreach (string file in Directory.GetFiles(Path.Join(work, "archives"), "*.deb"))
                Commands.Run("dpkg-deb", "--extract", file, tree);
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
}
