using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using Orleans.Configuration;
using Orleans.Runtime.Membership;
using SatCluster.Silo.Stores;
using SatCluster.Silo.Stores.Postgres;
using SatCluster.Support.Postgres;

namespace SatCluster.Cluster.Tests.Stores;

/// <summary>Drives our statements through Orleans' own provider, in a silo that is never started.</summary>
public sealed class PostgresMembershipTests : IAsyncLifetime
{
    private static readonly DateTime Noon = new(2030, 1, 2, 12, 0, 0, DateTimeKind.Utc);

    private IHost _host = null!;
    private IMembershipTable _table = null!;

    public async Task InitializeAsync()
    {
        string connection = PostgresServer.Shared.CreateDatabase();
        await (await JobStores.OpenPostgresAsync(connection)).DisposeAsync();
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.UseOrleans(silo => silo.UsePostgresMembership(connection));
        _host = builder.Build();
        _table = _host.Services.GetRequiredService<IMembershipTable>();
        await Task.WhenAll(_table.InitializeMembershipTableAsync(true), _table.InitializeMembershipTableAsync(true));
    }

    public Task DisposeAsync()
    {
        _host.Dispose();
        return Task.CompletedTask;
    }

    [PostgresFact]
    public async Task Of_the_changes_that_quote_one_version_exactly_one_is_made()
    {
        TableVersion next = (await _table.ReadAllAsync()).Version.Next();
        bool[] added =
            await Task.WhenAll(Enumerable.Range(1, 8).Select(port => _table.InsertRowAsync(Entry(port), next)));
        MembershipEntry winner = Entry(Array.IndexOf(added, true) + 1);
        MembershipTableData table = await _table.ReadAllAsync();
        Assert.Single(added, won => won);
        Assert.Equal(winner.ToFullString(), Assert.Single(table.Members).Item1.ToFullString());

        next = table.Version.Next();
        Assert.False(await _table.InsertRowAsync(winner, next));
        Assert.False(await _table.UpdateRowAsync(Entry(99), next.VersionEtag, next));
        bool[] changed = await Task.WhenAll(added.Select(_ => _table.UpdateRowAsync(winner, next.VersionEtag, next)));
        Assert.Single(changed, won => won);
        Assert.Equal(2, (await _table.ReadAllAsync()).Version.Version);
    }

    [PostgresFact]
    public async Task A_vote_is_kept_and_does_not_set_the_heartbeat_back()
    {
        MembershipEntry silo = await JoinAsync(1);
        await JoinAsync(2);
        MembershipEntry beating = Entry(1);
        beating.IAmAliveTime = Noon.AddHours(1);
        await _table.UpdateIAmAliveAsync(beating);
        silo.AddSuspector(Entry(2).SiloAddress, Noon);
        await ChangeAsync(silo);

        MembershipEntry read = Assert.Single((await _table.ReadRowAsync(silo.SiloAddress)).Members).Item1;
        Assert.Equal(silo.SuspectTimes, read.SuspectTimes);
        Assert.Equal(beating.IAmAliveTime, read.IAmAliveTime);
        MembershipTableData absent = await _table.ReadRowAsync(Entry(3).SiloAddress);
        Assert.Equal((0, 3), (absent.Members.Count, absent.Version.Version));
    }

    [PostgresFact]
    public async Task A_dead_silo_is_no_gateway_and_is_forgotten_in_time()
    {
        MembershipEntry dead = await JoinAsync(1);
        await JoinAsync(2);
        dead.Status = SiloStatus.Dead;
        await ChangeAsync(dead);

        AdoNetClusteringSiloOptions silo =
            _host.Services.GetRequiredService<IOptions<AdoNetClusteringSiloOptions>>().Value;
        var gateways = ActivatorUtilities.CreateInstance<AdoNetGatewayListProvider>(
            _host.Services,
            Options.Create(new AdoNetClusteringClientOptions
            {
                Invariant = silo.Invariant,
                DataSource = silo.DataSource,
            }));
        await gateways.InitializeGatewayListProvider();
        Assert.Equal(1002, Assert.Single(await gateways.GetGateways()).Port);

        await _table.CleanupDefunctSiloEntriesAsync(Noon);
        Assert.Equal(2, (await _table.ReadAllAsync()).Members.Count);
        await _table.CleanupDefunctSiloEntriesAsync(Noon.AddDays(1));
        Assert.Equal(SiloStatus.Active, Assert.Single((await _table.ReadAllAsync()).Members).Item1.Status);
    }

    private static MembershipEntry Entry(int port) => new()
    {
        SiloAddress = SiloAddress.New(IPAddress.Loopback, port, 7),
        SiloName = $"silo {port}",
        HostName = "host",
        ProxyPort = 1000 + port,
        Status = SiloStatus.Active,
        StartTime = Noon,
        IAmAliveTime = Noon.AddSeconds(1),
    };

    private async Task<MembershipEntry> JoinAsync(int port)
    {
        Assert.True(await _table.InsertRowAsync(Entry(port), (await _table.ReadAllAsync()).Version.Next()));
        return Entry(port);
    }

    private async Task ChangeAsync(MembershipEntry silo)
    {
        TableVersion next = (await _table.ReadAllAsync()).Version.Next();
        Assert.True(await _table.UpdateRowAsync(silo, next.VersionEtag, next));
    }
}
