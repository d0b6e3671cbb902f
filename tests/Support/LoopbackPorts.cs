using System.Net;
using System.Net.Sockets;

namespace SatCluster.Support;

/// <summary>Hands out ports for servers that stop and start again on the same one.</summary>
internal static class LoopbackPorts
{
    // Below the range of outgoing connections, one of which could otherwise take the port while its server is down.
    private const int First = 12_000;
    private const int Count = 18_000;

    private static int _next = Random.Shared.Next(Count);

    /// <summary>A port that is free now, and that this process has not been given before.</summary>
    public static int Take()
    {
        for (int tries = 0; tries < Count; tries++)
        {
            int port = First + (Interlocked.Increment(ref _next) % Count);
            using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            try
            {
                probe.Bind(new IPEndPoint(IPAddress.Loopback, port));
                return port;
            }
            catch (SocketException exception) when (exception.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
            }
        }

        throw new IOException($"no loopback port from {First} to {First + Count - 1} is free");
    }
}
