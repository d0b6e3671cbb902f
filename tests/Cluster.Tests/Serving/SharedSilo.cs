using SatCluster.Solver.Formulas;

namespace SatCluster.Cluster.Tests.Serving;

/// <summary>One open silo for all the tests that only add jobs of their own.</summary>
public sealed class SharedSilo : IAsyncLifetime
{
    public const string Name = "shared silo";
    public const int MaxBodyBytes = 3 << 20;
    public const int MaxBytes = 8 << 20;

    internal TestSilo Silo { get; private set; } = null!;

    public async Task InitializeAsync() => Silo = await TestSilo.StartAsync(settings => settings with
    {
        MaxBodyBytes = MaxBodyBytes,
        Limits = new ReadOptions { MaxBytes = MaxBytes, MaxVariables = 1_000_000 },
        AllowedHosts = ["solver.example"],
    });

    public async Task DisposeAsync() => await Silo.DisposeAsync();
}

[CollectionDefinition(SharedSilo.Name)]
public sealed class SharedSiloTests : ICollectionFixture<SharedSilo>;
