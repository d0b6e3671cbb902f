using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using SatCluster.Cluster.Tests.Telemetry;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Silo.Hosting;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Support;
using SatCluster.Support.Postgres;
using static SatCluster.Cluster.Tests.Execution.TestCluster;

namespace SatCluster.Cluster.Tests.Hosting;

public sealed class ClusterSiloTests
{
    [Fact]
    public async Task A_silo_alone_takes_up_its_job_after_a_restart_and_refuses_a_port_in_use()
    {
        using var folder = new Scratch();
        SiloSettings settings = OnFreePort() with { DataFolder = folder["data"] };
        JobView before;
        await using (ClusterSilo silo = await ClusterSilo.StartAsync(settings, NullLoggerFactory.Instance))
        {
            var options = new SolveOptions { Strategy = Strategy.Cubes, ForceSplits = true };
            string id = await silo.Gateway.SubmitAsync(Endless, Spec(options));
            before = await UntilAsync(() => silo.Gateway.GetJob(id), job => job.Progress.Cubes > 0);
        }

        await using ClusterSilo again = await ClusterSilo.StartAsync(settings, NullLoggerFactory.Instance);
        JobView after = await UntilAsync(() => again.Gateway.GetJob(before.Id), job => job.Workers == 1);
        IOException clash = await Assert.ThrowsAsync<IOException>(
            () => ClusterSilo.StartAsync(settings with { DataFolder = folder["other"] }, NullLoggerFactory.Instance));

        Assert.True(after.Progress.Seconds >= before.Progress.Seconds);
        Assert.True(after.Progress.Cubes >= before.Progress.Cubes);
        Assert.Contains($":{settings.SiloPort}", clash.Message);
    }

    [PostgresFact]
    public async Task A_silo_that_is_declared_dead_joins_again_and_works()
    {
        string database = PostgresServer.Shared.CreateDatabase();
        IClusterMembershipService? membership = null;
        SiloSettings judging = OnFreePort() with
        {
            Postgres = database,
            Workers = 0,
            Configure = silo => silo.AddStartupTask((services, _) =>
                Task.FromResult(membership = services.GetRequiredService<IClusterMembershipService>())),
        };
        await using ClusterSilo judge = await ClusterSilo.StartAsync(judging, NullLoggerFactory.Instance);
        await using ClusterSilo victim =
            await ClusterSilo.StartAsync(OnFreePort() with { Postgres = database }, NullLoggerFactory.Instance);
        string firstLife = await WorkingSiloAsync(judge, otherThan: null);

        Assert.True(await membership!.TryKill(SiloAddress.FromParsableString(firstLife)));
        await WorkingSiloAsync(judge, otherThan: firstLife);
        await UntilAsync(() => Task.FromResult(victim.IsReady), isReady => isReady);
        string id = await victim.Gateway.SubmitAsync(new FormulaBuilder().AddClause(1).Build(), Spec());

        Assert.Equal(JobStatus.Sat, (await UntilAsync(() => judge.Gateway.GetJob(id), job => job.HasEnded)).Status);
    }

    [PostgresFact]
    public async Task In_a_container_a_silo_offers_four_fifths_of_the_limit()
    {
        // The runtime takes this for a container's limit, and caps its heap accordingly.
        const long Limit = 1000 << 20;
        using var silo = new SiloProcess(
            PostgresServer.Shared.CreateDatabase(), new() { ["DOTNET_GCTotalPhysicalMemory"] = $"{Limit:X}" });
        silo.WaitUntilReady();

        JsonElement cluster =
            await UntilAsync(() => silo.GetAsync("cluster"), view => view.GetProperty("silos").GetArrayLength() == 1);

        Assert.Equal(0.8, cluster.GetProperty("silos")[0].GetProperty("memory_bytes").GetDouble() / Limit, 0.001);
    }

    private static SiloSettings OnFreePort() => new() { Workers = 1, SiloPort = LoopbackPorts.Take(), GatewayPort = 0 };

    private static async Task<string> WorkingSiloAsync(ClusterSilo asked, string? otherThan)
    {
        bool IsSought(SiloView silo) => silo is { Workers: 1, IsDraining: false } && silo.Address != otherThan;
        ClusterView cluster = await UntilAsync(asked.Gateway.GetCluster, view => view.Silos.Any(IsSought));
        return cluster.Silos.First(IsSought).Address;
    }
}
