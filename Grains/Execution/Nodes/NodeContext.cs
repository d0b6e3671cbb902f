using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SatCluster.Grains.Common;
using SatCluster.Grains.Monitoring.Telemetry;
using SatCluster.Grains.Storage;

namespace SatCluster.Grains.Execution.Nodes;

/// <summary>What a silo's coordinator and worker grains work with. Any thread may use it.</summary>
internal sealed record NodeContext(
    IJobStore Store,
    Records Records,
    SolverPool Pool,
    IGrainFactory Grains,
    NodeSettings Settings,
    SiloMetrics Metrics,
    Occupancy Occupancy,
    LentFormulas Loans,
    ILocalSiloDetails Silo,
    IHostApplicationLifetime Lifetime,
    ILogger<Node> Logger)
{
    private long _teams;

    public SiloAddress Address => Silo.SiloAddress;

    public Finisher Finisher { get; } = new(Store, Occupancy, Lifetime.ApplicationStopping);

    public long NextTeam() => Interlocked.Increment(ref _teams);

    /// <summary>Lets an activity go on by itself. Any failure but a cancellation is a fault.</summary>
    public void Watch(Task activity, string name) => activity.ContinueWith(
        failed => Logger.Unexpected(name, failed.Exception!.GetBaseException()),
        CancellationToken.None,
        TaskContinuationOptions.OnlyOnFaulted | TaskContinuationOptions.ExecuteSynchronously,
        TaskScheduler.Default);
}
