using SatCluster.Silo.Hosting;

namespace SatCluster.Cluster.Tests.Hosting;

/// <summary>One silo for all the tests of a class. It stores all that a durable cluster would.</summary>
public sealed class SiloFixture : IAsyncLifetime
{
    public SiloFixture() => Silo = new EmbeddedSilo(
        workers: 8, storesFormulas: true, silo => silo.AddStartupTask((all, _) => Task.FromResult(Services = all)));

    internal EmbeddedSilo Silo { get; }

    internal IServiceProvider Services { get; private set; } = null!;

    public Task InitializeAsync() => Silo.Silo;

    public async Task DisposeAsync() => await Silo.DisposeAsync();
}
