using SatCluster.Silo.Hosting;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Workbench.Batches;

/// <summary>
/// A silo that starts in the background, and the jobs that wait for it. Only a few jobs for each worker are let in at
/// a time, so they start in about the order of their inputs and the rest cost no grain while they wait.
/// </summary>
internal sealed class SiloQueue(int workers) : IBatchSolver, IDisposable
{
    private const int JobsPerWorker = 8;

    private readonly Task<EmbeddedSilo> _silo = Task.Run(() => EmbeddedSilo.StartAsync(workers));
    private readonly SemaphoreSlim _places = new(JobsPerWorker * workers);

    public async Task<SolveResult> SolveAsync(
        string name, Formula formula, SolveOptions options, CancellationToken cancellation)
    {
        await _places.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            EmbeddedSilo silo = await _silo.WaitAsync(cancellation).ConfigureAwait(false);
            return await silo.SolveAsync(formula, options, cancellation).ConfigureAwait(false);
        }
        finally
        {
            _places.Release();
        }
    }

    /// <summary>Every job must have ended.</summary>
    public void Dispose()
    {
        // A silo that is still starting has had no job, and nobody need wait to see it stop.
        bool hasStarted = _silo.IsCompleted;
        Task stopping = StopAsync();
        if (hasStarted)
            stopping.Wait();
        _places.Dispose();
    }

    private async Task StopAsync()
    {
        await ((Task)_silo).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (_silo.IsCompletedSuccessfully)
            await _silo.Result.DisposeAsync().ConfigureAwait(false);
    }
}
