using System.Net;
using System.Net.Sockets;
using SatCluster.Support;

namespace SatCluster.Faults.Rig;

/// <summary>
/// Stands at a silo's advertised port and forwards to its real one. On a link that is cut, bytes and hang-ups wait
/// until it is mended, as they do when a network drops packets.
/// </summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener _listener;
    private readonly CancellationTokenSource _closing = new();
    private readonly int _target;
    private readonly Func<int, Func<bool>?> _linkFrom;

    /// <param name="target">The port to forward to.</param>
    /// <param name="linkFrom">Given a caller's port, a test of whether its link is cut; or null to refuse it.</param>
    public Relay(int target, Func<int, Func<bool>?> linkFrom)
    {
        (_target, _linkFrom) = (target, linkFrom);
        _listener = new TcpListener(IPAddress.Loopback, Port);
        _listener.Start();
        _ = AcceptAllAsync(_closing.Token);
    }

    public int Port { get; } = LoopbackPorts.Take();

    public void Dispose()
    {
        _closing.Cancel();
        _listener.Dispose();
        _closing.Dispose();
    }

    private static async Task PumpAsync(Socket from, Socket to, Func<bool> isCut, CancellationToken closing)
    {
        byte[] buffer = new byte[64 << 10];
        while (await from.ReceiveAsync(buffer, closing) is var count and > 0)
        {
            await WhileAsync(isCut, closing);
            await to.SendAsync(buffer.AsMemory(0, count), closing);
        }
    }

    private static async Task WhileAsync(Func<bool> isCut, CancellationToken closing)
    {
        while (isCut())
            await Task.Delay(Waiting.Glance, closing);
    }

    private async Task AcceptAllAsync(CancellationToken closing)
    {
        while (!closing.IsCancellationRequested)
            _ = ForwardAsync(await _listener.AcceptSocketAsync(closing), closing);
    }

    /// <summary>However this ends, closing both sockets tells each side.</summary>
    private async Task ForwardAsync(Socket accepted, CancellationToken closing)
    {
        using Socket caller = accepted;
        using var silo = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        caller.NoDelay = silo.NoDelay = true;
        if (_linkFrom(((IPEndPoint)caller.RemoteEndPoint!).Port) is not { } isCut)
            return;

        await WhileAsync(isCut, closing);
        await silo.ConnectAsync(IPAddress.Loopback, _target, closing);
        await Task.WhenAny(PumpAsync(caller, silo, isCut, closing), PumpAsync(silo, caller, isCut, closing));
        await WhileAsync(isCut, closing);
    }
}
