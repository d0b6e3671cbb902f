namespace SatCluster.Solver.External;

/// <summary>Finds programs as a shell does. The runtime would look in the working directory first.</summary>
internal static class ProgramPath
{
    /// <summary>The full path of a program that is given by a path or is on PATH; null if there is none.</summary>
    public static string? Find(string name)
    {
        string[] folders = Path.GetFileName(name) == name
            ? Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? []
            : [""];
        string[] names = OperatingSystem.IsWindows() ? [name, $"{name}.exe"] : [name];
        return folders.SelectMany(folder => names.Select(file => Path.Combine(folder, file)))
            .Where(File.Exists).Select(Path.GetFullPath).FirstOrDefault();
    }
}
