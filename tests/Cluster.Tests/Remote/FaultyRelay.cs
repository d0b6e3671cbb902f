using System.Net;
using System.Net.Sockets;

namespace SatCluster.Cluster.Tests.Remote;

/// <summary>Passes requests on to a silo, and breaks each connection after so many bytes of the answer.</summary>
internal sealed class FaultyRelay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly int _siloPort;
    private readonly int _answerBytes;
    private int _breaks;

    public FaultyRelay(string siloUrl, int answerBytes)
    {
        _siloPort = new Uri(siloUrl).Port;
        _answerBytes = answerBytes;
        _listener.Start();
        _ = AcceptAsync();
    }

    public string Url => $"http://{_listener.LocalEndpoint}";

    public int Breaks => Volatile.Read(ref _breaks);

    public void Dispose() => _listener.Dispose();

    private async Task AcceptAsync()
    {
        while (true)
            _ = RelayAsync(await _listener.AcceptTcpClientAsync());
    }

    private async Task RelayAsync(TcpClient caller)
    {
        using (caller)
        {
            using var silo = new TcpClient();
            await silo.ConnectAsync(IPAddress.Loopback, _siloPort);
            _ = caller.GetStream().CopyToAsync(silo.GetStream());
            byte[] answer = new byte[_answerBytes + 1];
            await silo.GetStream().ReadExactlyAsync(answer);
            Interlocked.Increment(ref _breaks);
            await caller.GetStream().WriteAsync(answer.AsMemory(0, _answerBytes));
        }
    }
}
