using SatCluster.Cluster.Tests.Serving;
using SatCluster.Remote;
using SatCluster.Silo.Guards;

namespace SatCluster.Cluster.Tests.Guards;

/// <summary>One silo with a token, for all the tests that only add users and jobs of their own.</summary>
public sealed class GuardedSilo : IAsyncLifetime
{
    public const string Name = "guarded silo";
    public const string Secret = "the right token";

    internal TestSilo Silo { get; private set; } = null!;

    public static (string, string) Bearer(string token) => ("Authorization", $"Bearer {token}");

    public async Task InitializeAsync()
    {
        // It serves its metrics, and must export them nowhere.
        foreach (string name in Environment.GetEnvironmentVariables().Keys)
        {
            if (name.StartsWith("OTEL_", StringComparison.Ordinal))
                Environment.SetEnvironmentVariable(name, null);
        }

        Silo = await TestSilo.StartAsync(settings => settings with { Token = new Token(Secret), Exporters = new() });
    }

    public async Task DisposeAsync()
    {
        await Silo.DisposeAsync();
        Silo.Settings.Exporters!.Dispose();
    }

    public ClusterClient Connect(string token, bool asOrleansClient = false) => TestSilo.Connect(
        asOrleansClient ? Silo.GatewayUrl : Silo.Url, new ClientOptions { Token = token, Patience = TimeSpan.Zero });

    public async Task<UserInfo> AddUserAsync(UserRole role)
    {
        using ClusterClient admin = Connect(Secret);
        return await admin.AddUserAsync($"u{Guid.NewGuid():N}"[..12], role);
    }
}

[CollectionDefinition(GuardedSilo.Name)]
public sealed class GuardedSiloTests : ICollectionFixture<GuardedSilo>;
