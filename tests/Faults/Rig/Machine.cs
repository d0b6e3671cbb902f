using System.Diagnostics;
using System.Runtime.InteropServices;
using SatCluster.Remote;
using SatCluster.Support;
using SatCluster.Support.Minio;

namespace SatCluster.Faults.Rig;

/// <summary>A place for one silo with one worker: its ports, and the process that has them, if any.</summary>
internal sealed class Machine : IDisposable
{
    private static readonly TimeSpan CallPatience = TimeSpan.FromSeconds(2);

    private readonly Journal _journal;
    private readonly Relay _relay;
    private readonly int _siloPort = LoopbackPorts.Take();

    // A silo that is killed leaves its temporary files behind.
    private readonly DirectoryInfo _disk = Directory.CreateTempSubdirectory("satcluster-silo-");
    private Process? _process;
    private volatile int _processId;

    /// <param name="name">For the journal.</param>
    /// <param name="journal">Takes all that the silo prints.</param>
    /// <param name="linkFrom">As for a <see cref="Relay"/>, and given this machine first.</param>
    public Machine(string name, Journal journal, Func<Machine, int, Func<bool>?> linkFrom)
    {
        (Name, _journal) = (name, journal);
        _relay = new Relay(_siloPort, port => linkFrom(this, port));
        Client = new ClusterClient(Url, new ClientOptions { Token = null, Patience = TimeSpan.FromMinutes(5) });
    }

    public string Name { get; }

    public string Url { get; } = $"http://127.0.0.1:{LoopbackPorts.Take()}";

    /// <summary>Calls this silo alone, until it answers.</summary>
    public ClusterClient Client { get; }

    /// <summary>Whether it was started and not ended since.</summary>
    public bool IsOn => _processId != 0;

    public int AdvertisedPort => _relay.Port;

    public bool Is(SiloInfo silo) => silo.Address.Contains($":{AdvertisedPort}", StringComparison.Ordinal);

    public bool IsCalling(Machine other, int fromPort) =>
        _processId is not 0 and var id && SocketOwners.Owns(id, fromPort, other.AdvertisedPort);

    public void Start(string executable, string database, MinioServer? blobs, bool verbose)
    {
        string[] arguments =
        [
            "serve", "--workers", "1", "--urls", Url, "--gateway-port", "0", "--silo-port", $"{_siloPort}",
            "--advertise", $"127.0.0.1:{AdvertisedPort}", .. verbose ? ["--verbose"] : (string[])[],
            .. blobs is null ? (string[])[] : ["--blobs", $"s3://{MinioServer.Bucket}/cluster"],
        ];
        var start = new ProcessStartInfo(executable, arguments) { RedirectStandardError = true };
        start.Environment["SATCLUSTER_POSTGRES"] = database;
        blobs?.Grant(start.Environment);
        start.Environment.Remove("SATCLUSTER_TOKEN");
        start.Environment["DOTNET_ROOT"] = Path.GetFullPath("../../..", RuntimeEnvironment.GetRuntimeDirectory());
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        start.Environment["TMPDIR"] = _disk.FullName;
        _process = Process.Start(start)!;
        _processId = _process.Id;
        _process.ErrorDataReceived += (_, line) => _journal.Write(Name, line.Data);
        _process.BeginErrorReadLine();
        _journal.Note($"started {Name}, advertised at port {AdvertisedPort}");
    }

    /// <summary>Null if the silo does not answer at once.</summary>
    public async Task<T?> AskAsync<T>(Func<ClusterClient, CancellationToken, Task<T>> call)
        where T : class
    {
        using var patience = new CancellationTokenSource(CallPatience);
        try
        {
            return await call(Client, patience.Token);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    /// <summary>Whether its <c>/healthz</c> answers 200.</summary>
    public bool IsHealthy()
    {
        using var http = new HttpClient();
        return SiloHealth.IsReady(http, new Uri(Url));
    }

    public void Signal(string name)
    {
        _journal.Note($"SIG{name} to {Name}");
        Commands.Run("sh", "-c", $"kill -s {name} {_process!.Id}");
    }

    public void RequireAlive()
    {
        if (_process is { HasExited: true })
            throw new BrokenPromiseException($"{Name} ended by itself, with exit code {_process.ExitCode}");
    }

    public async Task DrainAsync(CancellationToken stop)
    {
        Signal("TERM");
        await Waiting.UntilAsync($"{Name} has drained", () => _process!.HasExited, stop);
        if (_process!.ExitCode != 0)
            throw new BrokenPromiseException($"{Name} drained with exit code {_process.ExitCode}");
        Kill();
    }

    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        (_process, _processId) = (null, 0);
    }

    public void Dispose()
    {
        Kill();
        _relay.Dispose();
        Client.Dispose();
        _disk.Delete(recursive: true);
    }
}
