namespace SatCluster.Support.Minio;

/// <summary>MinIO's server: that of this machine, or else conda-forge's, which is fetched once.</summary>
internal static class MinioProgram
{
    /// <summary>Names the program to use, in place of any search.</summary>
    public const string Variable = "SATCLUSTER_MINIO";

    private static readonly Lazy<string> Located = new(Locate);

    /// <exception cref="IOException">There is none. The message says what was tried and what to do.</exception>
    public static string Get() => Located.Value;

    public static string? ReasonToSkip() => Prerequisite.ReasonToSkip("MinIO", Get);

    private static string Locate()
    {
        if (!OperatingSystem.IsLinux())
            throw new IOException("The tests start MinIO on Linux only.");
        if (Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } named)
            return File.Exists(named) ? Path.GetFullPath(named) : throw new IOException($"{Variable} names no file.");

        string cached = Path.Join(DebianPackages.Caches, "minio");
        try
        {
            return Executables.Find("minio") ?? (File.Exists(cached) ? cached : Fetch(cached));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"No MinIO is installed, and none could be fetched from conda-forge ({exception.Message.Trim()}). "
                + $"Install micromamba or MinIO, or set {Variable} to its program.", exception);
        }
    }

    /// <summary>The program needs nothing else of its package.</summary>
    private static string Fetch(string cached)
    {
        string manager = Executables.Find("micromamba") ?? Executables.Find("mamba") ?? Executables.Find("conda")
            ?? throw new IOException("there is no micromamba, mamba or conda");
        string work = $"{cached}.{Environment.ProcessId}";
        try
        {
            Directory.CreateDirectory(DebianPackages.Caches);
            Commands.Run(
                manager, "create", "-qy", "-p", work, "--override-channels", "-c", "conda-forge", "minio-server");
            File.Move(Path.Join(work, "bin", "minio"), cached, overwrite: true);
            return cached;
        }
        finally
        {
            if (Directory.Exists(work))
                Directory.Delete(work, recursive: true);
        }
    }
}
