namespace SatCluster.Silo.Inputs;

internal static class StreamDraining
{
    /// <summary>Reads and discards the rest, which makes a stream check its length and checksum.</summary>
    public static void Drain(this Stream stream, CancellationToken cancellation)
    {
        Span<byte> rest = stackalloc byte[4096];
        while (stream.Read(rest) > 0)
            cancellation.ThrowIfCancellationRequested();
    }
}
