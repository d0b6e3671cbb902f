using System.Globalization;

namespace SatCluster.Faults.Rig;

/// <summary>On loopback all callers have one address, so only Linux's tables tell them apart.</summary>
internal static class SocketOwners
{
    private static readonly string[] Tables = ["/proc/net/tcp", "/proc/net/tcp6"];

    /// <summary>Whether the process has the connection from one local port to another.</summary>
    public static bool Owns(int process, int fromPort, int toPort)
    {
        try
        {
            HashSet<string?> sockets =
            [
                .. Tables.Where(File.Exists).SelectMany(table => File.ReadLines(table).Skip(1))
                    .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
                    .Where(fields => PortOf(fields[1]) == fromPort && PortOf(fields[2]) == toPort)
                    .Select(fields => $"socket:[{fields[9]}]"),
            ];
            return Directory.EnumerateFileSystemEntries($"/proc/{process}/fd")
                .Any(descriptor => sockets.Contains(new FileInfo(descriptor).LinkTarget));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // The process has ended.
            return false;
        }
    }

    private static int PortOf(string endpoint) =>
        int.Parse(endpoint.AsSpan()[^4..], NumberStyles.HexNumber, CultureInfo.InvariantCulture);
}
