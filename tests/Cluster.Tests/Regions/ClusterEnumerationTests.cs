using System.Numerics;
using SatCluster.Cluster.Tests.Nodes;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Remote;
using SatCluster.Silo.Api;
using SatCluster.Solver.Enumeration;
using SatCluster.Solver.Formulas;
using SatCluster.Support;

namespace SatCluster.Cluster.Tests.Regions;

public sealed class ClusterEnumerationTests
{
    private static readonly Formula Sample = new(StructuredClauses.Planted(new Random(3), 20, 25));
    private static readonly EnumerateOptions Options = new() { Workers = 2, LeaseTicks = 1000 };

    [Fact]
    public async Task No_model_is_lost_or_repeated_when_a_silo_stops()
    {
        await using TestCluster cluster = await TestCluster.StartAsync(workers: 1);
        TestSilo second = await cluster.AddAsync(workers: 1);
        await TestCluster.UntilAsync(cluster.Gateway.GetCluster, view => view.Silos.Length == 2);
        using ClusterClient client = Connect(cluster);
        (List<string> models, int batches, int lost) = ([], 0, 0);
        var enumerator = new ModelEnumerator(Options, problem => new WatchedHost(
            new ClusterRegionHost(client, problem, memoryLimit: null, default), () => Interlocked.Increment(ref lost)));

        await Task.Run(() => enumerator.List(new Selection(Sample, Options, isCount: false, default), Take, default));
        BigInteger count = await Task.Run(() => enumerator.Count(Sample, default));

        int expected = BruteForce.Models(Sample.Clauses).Count();
        Assert.Equal((expected, expected, expected), (models.Count, models.Distinct().Count(), (int)count));
        Assert.NotEqual(0, lost);

        void Take(ModelBatch batch)
        {
            models.AddRange(Enumerable.Range(0, batch.Count).Select(row => Convert.ToHexString(batch[row])));
            if (++batches == 20)
                Task.Run(second.CrashAsync).Wait();
        }
    }

    [Fact]
    public async Task A_silo_repeats_its_reply_and_asks_for_a_problem_that_it_has_dropped()
    {
        await using TestCluster cluster = await TestCluster.StartAsync(workers: 1);
        string silo = (await cluster.Gateway.GetCluster()).Silos[0].Address;
        EnumerationProblem problem = new Selection(Sample, Options, isCount: false, default).Problem;
        var upload = new RegionMessage.Upload(7, 1 << 24, 0, 1, PackedProblem.Pack(problem, default)[0]);
        var serve = new RegionMessage.Serve(7, 0, new RegionLease(1, problem.Whole, 1000, 5, Share: false));

        await Send(upload);
        byte[] first = await Send(serve);

        Assert.Equal(5, Assert.IsType<RegionMessage.Served>(RegionCodec.Unpack(first)).Result.Models.Count);
        Assert.Equal(first, await Send(serve));
        await Send(new RegionMessage.Close(7));
        Assert.Equal(new RegionMessage.Notice(RegionNotice.UploadFirst), RegionCodec.Unpack(await Send(serve)));
        Assert.Equal(
            new RegionMessage.Notice(RegionNotice.MemoryLimit, 10),
            RegionCodec.Unpack(await Send(upload with { MemoryLimit = 10 })));
        await Assert.ThrowsAsync<GatewayException>(() => cluster.Gateway.ExchangeRegions(silo, [1, 2]));

        Task<byte[]> Send(RegionMessage message) => cluster.Gateway.ExchangeRegions(silo, RegionCodec.Pack(message));
    }

    /// <summary>The address is never dialled: calls go straight to the first silo's gateway grain.</summary>
    private static ClusterClient Connect(TestCluster cluster) => new(
        $"orleans://127.0.0.1:{cluster.First.Port}",
        new ClientOptions { Token = null },
        _ => new GatewayApi(new FirstGateway(cluster), ReadOptions.Default));

    private sealed class FirstGateway(TestCluster cluster) : IGatewaySource
    {
        public ValueTask<IGatewayGrain> GetAsync(CancellationToken cancellation) => new(cluster.Gateway);

        public void Dispose()
        {
        }
    }

    private sealed class WatchedHost(IRegionHost host, Action onLoss) : IRegionHost
    {
        public RegionResult? Serve(int worker, RegionLease lease, CancellationToken cancellation)
        {
            RegionResult? result = host.Serve(worker, lease, cancellation);
            if (result is null)
                onLoss();
            return result;
        }

        public void Dispose() => host.Dispose();
    }
}
