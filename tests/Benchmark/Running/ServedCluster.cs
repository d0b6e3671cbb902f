using System.Diagnostics;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Silo.Api;
using SatCluster.Support;

namespace SatCluster.Benchmark.Running;

/// <summary>Processes of <c>satcluster serve</c> with one worker each, and an Orleans client of the first.</summary>
internal sealed class ServedCluster : IDisposable
{
    private static readonly TimeSpan StartPatience = TimeSpan.FromMinutes(2);

    private readonly Workspace _bench;
    private readonly List<Process> _silos = [];
    private readonly OrleansConnection? _client;

    /// <param name="bench">Has the product.</param>
    /// <param name="silos">How many; only one without a database.</param>
    /// <param name="database">An empty one, or null for SQLite.</param>
    public ServedCluster(Workspace bench, int silos, string? database)
    {
        _bench = bench;
        try
        {
            int[] ports = [.. Enumerable.Range(0, silos).Select(_ => Serve(database))];
            _client = new OrleansConnection(new Uri($"orleans://127.0.0.1:{ports[0]}"), new() { Token = null });
            Gateway = _client.GetAsync(bench.Cancellation).AsTask().GetAwaiter().GetResult();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public IGatewayGrain Gateway { get; }

    /// <summary>The HTTP address of the first silo.</summary>
    public string Url { get; private set; } = "";

    public Process FirstSilo => _silos[0];

    /// <summary>Of the silo that has had the most.</summary>
    public double PeakMegabytes => _silos.Max(silo =>
    {
        silo.Refresh();
        return silo.PeakWorkingSet64 / 1e6;
    });

    /// <summary>A call that has the silo do no more than one look-up.</summary>
    public Task CallAsync() => Gateway.HasFormula(new FormulaKey(new string('0', 64), 1, 0, 0));

    /// <summary>The jobs as they have ended, in order.</summary>
    public async Task<JobView[]> WaitAsync(params string[] ids)
    {
        var ended = new Dictionary<string, JobView>();
        while (ids.Where(id => !ended.ContainsKey(id)).Take(IGatewayGrain.MaxJobs).ToArray() is [_, ..] open)
        {
            foreach (JobView job in await Gateway.Wait(open, TimeSpan.FromSeconds(10)).WaitAsync(_bench.Cancellation))
                ended[job.Id] = job;
        }

        return Array.ConvertAll(ids, id => ended[id]);
    }

    public void Dispose()
    {
        _client?.Dispose();
        foreach (Process silo in _silos)
        {
            silo.Kill();
            silo.WaitForExit();
            silo.Dispose();
        }
    }

    /// <summary>Starts a silo, waits until it is ready, and returns its gateway's port.</summary>
    private int Serve(string? database)
    {
        (int gateway, string url) = (LoopbackPorts.Take(), $"http://127.0.0.1:{LoopbackPorts.Take()}");
        string[] store = database is null ? ["--data", _bench.NewPath()] : ["--postgres", database];
        string[] ports = ["--urls", url, "--silo-port", $"{LoopbackPorts.Take()}", "--gateway-port", $"{gateway}"];
        var start = new ProcessStartInfo(_bench.Product, ["serve", "--workers", "1", .. store, .. ports])
        {
            RedirectStandardOutput = true,
        };
        start.Environment.Remove("SATCLUSTER_TOKEN");
        start.Environment.Remove("SATCLUSTER_POSTGRES");
        if (_silos.Count == 0)
            Url = url;
        _silos.Add(Process.Start(start)!);
        _silos[^1].BeginOutputReadLine();

        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        for (long began = Stopwatch.GetTimestamp(); !SiloHealth.IsReady(http, new Uri(url)); Thread.Sleep(100))
        {
            _bench.Cancellation.ThrowIfCancellationRequested();
            if (_silos[^1].HasExited || Stopwatch.GetElapsedTime(began) > StartPatience)
                throw new BenchmarkException("A silo did not start.");
        }

        return gateway;
    }
}
