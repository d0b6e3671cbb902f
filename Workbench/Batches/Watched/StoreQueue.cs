using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Silo.Api.Watching;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Proofs.Assembling;

namespace SatCluster.Workbench.Batches.Watched;

/// <summary>Solves a local batch's formulas as jobs of a silo with a store, where the dashboard finds them.</summary>
internal sealed class StoreQueue(IGatewayGrain gateway, LocalRun run, int workers) : IBatchSolver, IDisposable
{
    private const int PlacesPerWorker = 8;

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(10);

    // Jobs start in order, so only the oldest are worth asking after.
    private readonly SemaphoreSlim _storing = new(PlacesPerWorker * workers);
    private readonly SemaphoreSlim _asking = new(PlacesPerWorker * workers);
    private readonly Lazy<Task> _cancelling = new(() => gateway.CancelBatch(run.Batch!));

    /// <summary>All calls of a batch have the same token, so one cancel serves them all.</summary>
    public async Task<SolveResult> SolveAsync(
        string name, Formula formula, SolveOptions options, CancellationToken cancellation)
    {
        using CancellationTokenRegistration relay = cancellation.Register(() =>
        {
            run.Close();
            _cancelling.Value.Ignore();
        });
        var spec = new JobSpec(name, options with { ProofPath = null }) { Proof = options.ProofPath is not null };
        string id = await InTurnAsync(_storing, () => StoreAsync(formula, spec, cancellation));
        JobView job = await InTurnAsync(_asking, () => EndOfAsync(id));
        if (job.Status == JobStatus.Unsat && options.ProofPath is { } path)
        {
            ProofFile.Write(
                path, file => gateway.CopyProofAsync(job, file, CancellationToken.None).GetAwaiter().GetResult());
        }

        return job.Status switch
        {
            JobStatus.Error => throw new IOException(job.Error),
            JobStatus.Sat => job.Result! with { Model = await gateway.GetModelAsync(job, CancellationToken.None) },
            _ => job.Result!,
        };
    }

    /// <summary>Makes a job of a file that could not be read, so that the dashboard shows why.</summary>
    public Task AddUnreadableAsync(string name, string error) => StoreAsync(
        new FormulaBuilder().Build(), new JobSpec(name, new SolveOptions()) { Error = error }, CancellationToken.None);

    public void Dispose()
    {
        _storing.Dispose();
        _asking.Dispose();
    }

    private static async Task<T> InTurnAsync<T>(SemaphoreSlim places, Func<Task<T>> work)
    {
        await places.WaitAsync();
        try
        {
            return await work();
        }
        finally
        {
            places.Release();
        }
    }

    private async Task<string> StoreAsync(Formula formula, JobSpec spec, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Submission job = await gateway.PrepareAsync(formula, spec with { Batch = run.Batch }, cancellation);
        string id = (await gateway.Submit([job]))[0];
        run.AddUnread(-1);

        // The batch may have been cancelled just before this job was in it.
        if (cancellation.IsCancellationRequested)
            await gateway.CancelJob(id);
        return id;
    }

    private async Task<JobView> EndOfAsync(string id)
    {
        while (true)
        {
            if (await gateway.Wait([id], LongestWait) is [var ended])
                return ended;
        }
    }
}
