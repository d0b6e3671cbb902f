using System.Diagnostics;
using SatCluster.Remote;
using SatCluster.Solver.Enumeration;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Memory;
using static SatCluster.Solver.Enumeration.RegionMessage;

namespace SatCluster.Silo.Api;

/// <summary>
/// Has a cluster's silos serve leases. A worker stays on one silo, where its engine is. If that silo is lost, so is
/// the worker, and its successor goes to the silo with the most threads to spare.
/// </summary>
internal sealed class ClusterRegionHost : IRegionHost
{
    /// <summary>A few tenths of a second, so that the round trip hardly counts.</summary>
    private const long LeaseTicks = 40_000_000;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    // The cluster goes on listing a dead silo for a while.
    private static readonly TimeSpan ShunFor = TimeSpan.FromSeconds(3);

    private readonly ClusterClient _cluster;
    private readonly List<byte[]> _chunks;
    private readonly long _memoryLimit;
    private readonly long _session = Random.Shared.NextInt64();
    private readonly Lock _gate = new();
    private readonly Dictionary<string, Post> _posts = [];
    private readonly Dictionary<int, Post> _workers = [];
    private SiloInfo[] _silos = [];

    public ClusterRegionHost(
        ClusterClient cluster, EnumerationProblem problem, long? memoryLimit, CancellationToken cancellation)
    {
        (_cluster, _memoryLimit) = (cluster, memoryLimit ?? long.MaxValue);
        _chunks = PackedProblem.Pack(problem, cancellation);
    }

    /// <summary>Lists or counts on a cluster, by default with a worker for each thread that it has now.</summary>
    /// <exception cref="IOException">It has none.</exception>
    public static ModelEnumerator Enumerator(
        ClusterClient cluster, EnumerateOptions options, int? workers, CancellationToken cancellation)
    {
        int threads = OpenSilos(cluster, cancellation).Sum(silo => silo.Workers);
        int used = Math.Min(workers ?? SolveOptions.MaxWorkers, threads);
        return threads > 0
            ? new ModelEnumerator(
                options with { Workers = used, LeaseTicks = LeaseTicks },
                problem => new ClusterRegionHost(cluster, problem, options.MemoryLimit, cancellation))
            : throw new IOException("the cluster has no silo with solving threads at present");
    }

    public RegionResult? Serve(int worker, RegionLease lease, CancellationToken cancellation)
    {
        Post post = PostOf(worker, cancellation);
        while (true)
        {
            int uploads = post.Uploads;
            RegionMessage reply = Exchange(post, new Serve(_session, worker, lease), cancellation);
            if (reply is Notice { What: RegionNotice.UploadFirst })
                reply = Upload(post, uploads, cancellation);

            switch (reply)
            {
                case Served served:
                    return served.Result;
                case Notice { What: RegionNotice.Accepted or RegionNotice.Busy }:
                    continue;
                case Notice { What: RegionNotice.Lost }:
                    GiveUp(worker, post);
                    return null;
                case Notice { What: RegionNotice.MemoryLimit } limit:
                    throw new MemoryLimitException(limit.Detail);
                default:
                    throw new IOException($"silo {post.Silo} failed: {(reply as Failed)?.Cause ?? "unknown reply"}");
            }
        }
    }

    /// <summary>Closing is a courtesy that must not hold up the exit: a silent session expires anyway.</summary>
    public void Dispose()
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        byte[] close = RegionCodec.Pack(new Close(_session));
        Task closing = Task.WhenAll(
            _workers.Values.Distinct().Select(post => _cluster.ExchangeRegionsAsync(post.Silo, close, patience.Token)));
        closing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
    }

    /// <summary>The silos that take new workers.</summary>
    private static SiloInfo[] OpenSilos(ClusterClient cluster, CancellationToken cancellation) =>
    [
        .. cluster.GetClusterAsync(cancellation).GetAwaiter().GetResult().Silos
            .Where(silo => silo is { Draining: false, Workers: > 0 }),
    ];

    private static void Wait(CancellationToken cancellation) =>
        Task.Delay(Pause, cancellation).GetAwaiter().GetResult();

    private RegionMessage Exchange(Post post, RegionMessage request, CancellationToken cancellation) =>
        RegionCodec.Unpack(
            _cluster.ExchangeRegionsAsync(post.Silo, RegionCodec.Pack(request), cancellation).GetAwaiter().GetResult());

    /// <summary>Of a silo's workers that found the problem missing at the same time, only one sends it.</summary>
    private RegionMessage Upload(Post post, int uploadsSeen, CancellationToken cancellation)
    {
        lock (post.Uploading)
        {
            for (int index = 0; index < _chunks.Count && post.Uploads == uploadsSeen; index++)
            {
                var upload = new Upload(_session, _memoryLimit, index, _chunks.Count, _chunks[index]);
                RegionMessage reply = Exchange(post, upload, cancellation);
                if (reply is Notice { What: RegionNotice.Busy })
                    Wait(cancellation);
                if (reply is not Notice { What: RegionNotice.Accepted })
                    return reply;
                if (index == _chunks.Count - 1)
                    post.Uploads++;
            }

            return new Notice(RegionNotice.Accepted);
        }
    }

    private Post PostOf(int worker, CancellationToken cancellation)
    {
        for (bool hasAsked = false; ; hasAsked = true)
        {
            lock (_gate)
            {
                if ((_workers.GetValueOrDefault(worker) ?? LeastLoaded()) is { } post)
                    return _workers[worker] = post;
            }

            if (hasAsked)
                Wait(cancellation);
            SiloInfo[] silos = OpenSilos(_cluster, cancellation);
            lock (_gate)
                _silos = silos;
        }
    }

    private Post? LeastLoaded()
    {
        foreach (SiloInfo silo in _silos)
            _posts.TryAdd(silo.Address, new Post(silo.Address));
        SiloInfo? best = _silos
            .Where(silo => _posts[silo.Address].LostAt is not { } time || Stopwatch.GetElapsedTime(time) > ShunFor)
            .MinBy(silo => (_workers.Values.Count(post => post.Silo == silo.Address) + 1.0) / silo.Workers);
        return best is null ? null : _posts[best.Address];
    }

    private void GiveUp(int worker, Post post)
    {
        lock (_gate)
        {
            _workers.Remove(worker);
            post.LostAt = Stopwatch.GetTimestamp();
            _silos = [];
        }
    }

    /// <summary>What is known of one silo.</summary>
    private sealed class Post(string silo)
    {
        public string Silo => silo;

        public Lock Uploading { get; } = new();

        public int Uploads { get; set; }

        public long? LostAt { get; set; }
    }
}
