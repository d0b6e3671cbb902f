namespace SatCluster.Silo.Stores.Blobs;

/// <summary>
/// Tells when a disk is so full that only what frees space, or takes next to none, should be written.
/// </summary>
internal static class Disk
{
    private const long Megabyte = 1 << 20;
    private const long LeastMargin = 16 * Megabyte;
    private const long MostMargin = 1024 * Megabyte;

    /// <summary>Null if there is room, or no telling.</summary>
    /// <param name="folder">Any on that disk.</param>
    /// <param name="subject">What is there, for the message.</param>
    /// <param name="reusable">The bytes that are free inside a database's files.</param>
    public static string? Shortage(string folder, string subject, long reusable = 0)
    {
        try
        {
            var drive = new DriveInfo(folder);
            (long free, long total) = (drive.AvailableFreeSpace, drive.TotalSize);
            return total > 0
                && (free < LeastMargin / 2 || free + reusable < Math.Clamp(total / 20, LeastMargin, MostMargin))
                ? $"the disk of {subject} is nearly full"
                : null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }

    /// <summary>For ENOSPC, EDQUOT on Linux and macOS, and Windows' two errors.</summary>
    public static bool IsFull(Exception exception) =>
        exception is IOException && (exception.HResult & 0xFFFF) is 28 or 122 or 69 or 112 or 39;
}
