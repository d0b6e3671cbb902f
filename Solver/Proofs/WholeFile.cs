namespace SatCluster.Solver.Proofs;

/// <summary>
/// Writes a proof or other output to a path. A file appears whole or not at all, by renaming a temporary one beside
/// it. A pipe or a device is written in place, since renaming would replace it.
/// </summary>
internal static class WholeFile
{
    private const int MaxLinks = 40;
    private const int MaxNameLength = 255;

    /// <summary>Fails now if writing is bound to. It leaves the target as it is.</summary>
    /// <exception cref="ProofException">The target cannot be written.</exception>
    public static void EnsureWritable(string path, string subject) => Reporting(path, subject, target =>
    {
        // What exists and has no length may be a pipe, whose reader would take a trial opening for the whole file.
        if (!target.Exists || (target.Length > 0 && !IsDescriptor(target.FullName)))
            File.Create(TemporaryBeside(target), bufferSize: 0, FileOptions.DeleteOnClose).Dispose();
    });

    /// <summary>Puts whatever <paramref name="write"/> produces at the path, all or nothing.</summary>
    public static void Write(string path, string subject, Action<Stream> write) => Reporting(path, subject, target =>
    {
        using Stream? inPlace = OpenUnlessFile(target);
        if (inPlace is null)
            Replace(target, write);
        else
            write(inPlace);
    });

    private static void Reporting(string path, string subject, Action<FileInfo> action)
    {
        if (path.Length == 0 || path.Contains('\0'))
            throw new ProofException($"Cannot write the {subject}: its path is empty or invalid.");

        try
        {
            action(Resolve(path));
        }
        catch (Exception exception) when (ProofException.IsDiskTrouble(exception))
        {
            throw ProofException.Cannot($"write the {subject} to {path}", exception);
        }
    }

    /// <summary>Follows symbolic links, so that the rename keeps them.</summary>
    private static FileInfo Resolve(string path)
    {
        var target = new FileInfo(path);
        for (int links = 0; !IsDescriptor(target.FullName) && target.LinkTarget is not null; links++)
        {
            if (links == MaxLinks)
                throw new IOException("too many levels of symbolic links");
            target = new FileInfo(target.ResolveLinkTarget(returnFinalTarget: false)!.FullName);
        }

        if (Directory.Exists(target.FullName) || Path.EndsInDirectorySeparator(path))
            throw new IOException("it is a directory");
        if (target.Name.Length > MaxNameLength)
            throw new IOException("the name is too long");
        if (target.Exists && target.IsReadOnly && !Environment.IsPrivilegedProcess)
            throw new UnauthorizedAccessException();
        return target;
    }

    private static bool IsDescriptor(string path) =>
        path is "/dev/stdout" or "/dev/stderr"
        || path.StartsWith("/dev/fd/", StringComparison.Ordinal)
        || path.StartsWith("/proc/", StringComparison.Ordinal);

    private static Stream? OpenUnlessFile(FileInfo target)
    {
        // Opened anew, a redirected output would have a position of its own, and later output would overwrite it.
        if (target.FullName is "/dev/stdout" or "/dev/fd/1" or "/proc/self/fd/1")
            return Console.OpenStandardOutput();
        if (target.FullName is "/dev/stderr" or "/dev/fd/2" or "/proc/self/fd/2")
            return Console.OpenStandardError();
        if (IsDescriptor(target.FullName))
            return Open(target.FullName, FileMode.Append);
        if (!target.Exists || target.Length > 0)
            return null;

        FileStream stream = Open(target.FullName, FileMode.Open);
        if (!CanTruncate(stream))
            return stream;
        stream.Dispose();
        return null;
    }

    /// <summary>Tells an empty file from a pipe or a device, for which the runtime has no query.</summary>
    private static bool CanTruncate(FileStream empty)
    {
        try
        {
            empty.SetLength(0);
            return true;
        }
        catch (Exception exception) when (exception is IOException or NotSupportedException)
        {
            return false;
        }
    }

    private static void Replace(FileInfo target, Action<Stream> write)
    {
        string temporary = TemporaryBeside(target);
        FileStream stream = Open(temporary, FileMode.CreateNew);
        try
        {
            using (stream)
            {
                if (target.Exists && !OperatingSystem.IsWindows())
                    File.SetUnixFileMode(stream.SafeFileHandle, target.UnixFileMode);
                write(stream);
            }

            File.Move(temporary, target.FullName, overwrite: true);
        }
        catch
        {
            File.Delete(temporary);
            throw;
        }
    }

    private static FileStream Open(string path, FileMode mode) =>
        new(path, mode, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);

    private static string TemporaryBeside(FileInfo target) =>
        Path.Combine(target.DirectoryName!, $".satcluster-{Guid.NewGuid():N}.partial");
}
