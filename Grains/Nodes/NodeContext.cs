using Microsoft.Extensions.Logging;
using SatCluster.Grains.Storage;
using SatCluster.Grains.Telemetry;
using SatCluster.Grains.Threads;

namespace SatCluster.Grains.Nodes;

/// <summary>
/// What a silo's runs and outposts work with. They all live on the node's grain service, one turn at a time, and so
/// need no locks. Solving threads reach them through <see cref="Post{T}"/> and signals.
/// </summary>
internal sealed class NodeContext(
    IJobStore store,
    Records records,
    SolverPool pool,
    Peers peers,
    NodeSettings settings,
    SiloMetrics metrics,
    ILocalSiloDetails silo,
    ILogger<Node> logger)
{
    private long _outposts;

    public IJobStore Store => store;

    public Records Records => records;

    public SolverPool Pool => pool;

    public Peers Peers => peers;

    public long Memory => settings.Memory;

    public SiloAddress Address => silo.SiloAddress;

    public SiloMetrics Metrics => metrics;

    public ILogger Logger => logger;

    /// <summary>The grain service's, once it has started.</summary>
    public TaskScheduler? Turns { get; set; }

    /// <summary>Set when the scheduler should hear from this silo now.</summary>
    public Signal ReportDue { get; } = new();

    /// <summary>For the next report.</summary>
    public bool HasWorkForOthers { get; set; }

    public long NextOutpost() => ++_outposts;

    public void OfferWork()
    {
        HasWorkForOthers = true;
        ReportDue.Set();
    }

    /// <summary>Runs a step in the node's turn, from any thread.</summary>
    public Task<T> Post<T>(Func<T> step) =>
        Task.Factory.StartNew(step, CancellationToken.None, TaskCreationOptions.None, Turns!);

    /// <inheritdoc cref="Post{T}"/>
    public Task Post(Action step) =>
        Task.Factory.StartNew(step, CancellationToken.None, TaskCreationOptions.None, Turns!);

    /// <summary>Lets an activity go on by itself. Any failure but a cancellation is a fault.</summary>
    public void Watch(Task activity, string name) => activity.ContinueWith(
        failed => logger.Unexpected(name, failed.Exception!.GetBaseException()),
        CancellationToken.None,
        TaskContinuationOptions.OnlyOnFaulted,
        TaskScheduler.Default);
}
