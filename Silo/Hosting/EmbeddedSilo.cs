using Microsoft.Extensions.Logging.Abstractions;
using SatCluster.Grains.Execution.Nodes;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Silo.Hosting;

/// <summary>
/// A cluster of one inside the calling process, with a store that ends with it. It opens no socket, reads no
/// configuration, prints nothing and handles no signal, so it needs no set-up and cannot clash with another run.
/// </summary>
internal sealed class EmbeddedSilo : IAsyncDisposable
{
    /// <summary>Starts it in the background. It takes jobs at once.</summary>
    /// <param name="workers">The solving threads that all its jobs share.</param>
    /// <param name="storesFormulas">Whether to store all that a durable cluster would, and to lend nothing.</param>
    /// <param name="configure">Has the last word on the silo.</param>
    public EmbeddedSilo(int workers, bool storesFormulas = false, Action<ISiloBuilder>? configure = null)
    {
        var loans = new LentFormulas();
        Silo = Task.Run(() => ClusterSilo.StartAsync(
            new SiloSettings
            {
                DataFolder = null,
                Workers = workers,
                IsSolitary = true,
                Loans = loans,
                Configure = configure,
            },
            NullLoggerFactory.Instance));
        Queue = new LocalQueue(Silo, storesFormulas ? null : loans);
    }

    public Task<ClusterSilo> Silo { get; }

    public LocalQueue Queue { get; }

    public Task<SolveResult> SolveAsync(
        Formula formula, SolveOptions options, CancellationToken cancellation = default) =>
        Queue.SolveAsync("", formula, options, cancellation);

    /// <summary>
    /// Cancels the jobs under way, and waits for them. The silo has nothing to hand over, and stops unwatched.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        await Queue.DisposeAsync().ConfigureAwait(false);
        _ = Task.Run(StopAsync);
    }

    private async Task StopAsync()
    {
        await ((Task)Silo).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (Silo.IsCompletedSuccessfully)
            await Silo.Result.DisposeAsync().ConfigureAwait(false);
    }
}
