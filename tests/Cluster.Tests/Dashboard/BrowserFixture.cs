using PuppeteerSharp;
using SatCluster.Cluster.Tests.Serving;

namespace SatCluster.Cluster.Tests.Dashboard;

/// <summary>One browser for all the dashboard's tests, and one open silo for those that only add jobs.</summary>
public sealed class BrowserFixture : IAsyncLifetime
{
    public const string Name = "browser";

    private readonly Lazy<Task<IBrowser>> _browser = new(Chromium.LaunchAsync);

    internal TestSilo Silo { get; private set; } = null!;

    public async Task InitializeAsync() => Silo = await TestSilo.StartAsync();

    public async Task DisposeAsync()
    {
        if (_browser is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
            await (await _browser.Value).DisposeAsync();
        await Silo.DisposeAsync();
    }

    internal async Task<Tab> OpenAsync(string hash, string? site = null) =>
        await Tab.OpenAsync(await _browser.Value, site ?? Silo.Url, hash);
}

[CollectionDefinition(BrowserFixture.Name)]
public sealed class BrowserFixtureTests : ICollectionFixture<BrowserFixture>;
