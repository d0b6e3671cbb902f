using Microsoft.Extensions.Hosting;

namespace SatCluster.Silo.Hosting;

/// <summary>Leaves Ctrl-C and SIGTERM to the program, where the default lifetime would take them.</summary>
internal sealed class GuestLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
