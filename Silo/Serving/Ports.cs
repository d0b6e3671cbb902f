using System.Net;
using System.Net.Sockets;
using SatCluster.Silo.CommandLine;

namespace SatCluster.Silo.Serving;

/// <summary>
/// Tries a silo's ports before it touches its store or joins a cluster. It holds each until it is disposed, so that
/// two of them cannot be the same.
/// </summary>
internal sealed class Ports : IDisposable
{
    private readonly List<Socket> _held = [];

    /// <summary>The port, or for 0 one that is free.</summary>
    /// <exception cref="UsageException">It cannot be had.</exception>
    public int Take(string option, IPAddress address, int port)
    {
        try
        {
            return Bind(address, port);
        }
        catch (SocketException failure)
        {
            string cause = failure.SocketErrorCode switch
            {
                SocketError.AddressAlreadyInUse => $"the port is already in use; choose another with {option}",
                SocketError.AddressNotAvailable => "this machine has no such address",
                _ => failure.Message,
            };
            throw new UsageException($"cannot listen on {new IPEndPoint(address, port)}: {cause}");
        }
    }

    /// <summary>
    /// For a port that the user did not choose. On loopback no firewall cares which it is, so any free one stands in
    /// for a busy one.
    /// </summary>
    public int TakeUsual(string option, IPAddress address, int usual)
    {
        try
        {
            return Take(option, address, usual);
        }
        catch (UsageException) when (IPAddress.IsLoopback(address))
        {
            return Take(option, address, 0);
        }
    }

    public void Dispose() => _held.ForEach(socket => socket.Dispose());

    private int Bind(IPAddress address, int port)
    {
        var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        _held.Add(socket);
        socket.Bind(new IPEndPoint(address, port));
        socket.Listen();
        return ((IPEndPoint)socket.LocalEndPoint!).Port;
    }
}
