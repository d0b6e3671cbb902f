namespace SatCluster.Silo.Inputs;

/// <summary>Tells when two paths name one file.</summary>
internal static class RealPath
{
    private const int MaximumLinks = 40;

    public static StringComparer Comparer =>
        OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    public static bool AreSame(string first, string second) => Comparer.Equals(Of(first), Of(second));

    /// <summary>The absolute path with every symbolic link followed. The file need not exist.</summary>
    public static string Of(string path)
    {
        int linksLeft = MaximumLinks;
        return Resolve(Path.GetFullPath(path), ref linksLeft);
    }

    private static string Resolve(string fullPath, ref int linksLeft)
    {
        string resolved = Path.GetPathRoot(fullPath)!;
        string[] parts = fullPath[resolved.Length..]
            .Split(Path.DirectorySeparatorChar, StringSplitOptions.RemoveEmptyEntries);
        foreach (string part in parts)
        {
            string next = Path.Join(resolved, part);
            resolved = new FileInfo(next).LinkTarget is { } target && linksLeft-- > 0
                ? Resolve(Path.GetFullPath(target, resolved), ref linksLeft)
                : next;
        }

        return resolved;
    }
}
