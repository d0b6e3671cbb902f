using SatCluster.Silo.Hosting;

namespace SatCluster.Cluster.Tests.Hosting;

/// <summary>One silo for all the tests of a class.</summary>
public sealed class SiloFixture : IAsyncLifetime
{
    internal EmbeddedSilo Silo { get; private set; } = null!;

    public async Task InitializeAsync() => Silo = await EmbeddedSilo.StartAsync(workers: 8);

    public async Task DisposeAsync() => await Silo.DisposeAsync();
}
