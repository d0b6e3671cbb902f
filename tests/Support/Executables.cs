namespace SatCluster.Support;

/// <summary>Finds the other solvers and checkers, which may not be installed.</summary>
internal static class Executables
{
    /// <summary>The full path of a program that is given by a path or is on PATH; null if there is none.</summary>
    public static string? Find(string name)
    {
        string[] folders = Path.GetFileName(name) == name
            ? (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            : [""];
        return folders.Select(folder => Path.GetFullPath(Path.Combine(folder, name))).FirstOrDefault(File.Exists);
    }
}
