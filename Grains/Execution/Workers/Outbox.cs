using System.Collections.Concurrent;
using SatCluster.Grains.Common;
using SatCluster.Grains.Storage;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Sharing;

namespace SatCluster.Grains.Execution.Workers;

/// <summary>
/// All that a job's workers on one silo have to tell the others. With proofs on, it is held back until its derivations
/// are stored: first it is collected, then the logs are sealed, and only then is it ready.
/// </summary>
internal sealed class Outbox(ClauseHub? hub, StoredProof? proof)
{
    private readonly ConcurrentQueue<WorkerReport> _posted = new();
    private ClauseHub.Cursor _cursor;
    private Task _releasing = Task.CompletedTask;
    private ClauseBatch? _clauses;
    private int _workers = 1;

    /// <summary>Set when there may be something to collect or to send.</summary>
    public Signal Due { get; } = new();

    /// <summary>Ready, in order. The sender removes them once they have arrived.</summary>
    public List<WorkerReport> Reports { get; } = [];

    /// <inheritdoc cref="Reports"/>
    public List<ClauseBatch> Units { get; } = [];

    public bool IsEmpty => _posted.IsEmpty && _releasing.IsCompleted && Reports.Count == 0;

    /// <summary>Any thread may call this.</summary>
    public void Post(WorkerReport report)
    {
        _posted.Enqueue(report);
        Due.Set();
    }

    /// <summary>Takes in what is new, unless the last lot waits for the store. Throws if that failed.</summary>
    public void Collect(int workers)
    {
        _workers = workers;
        if (!_releasing.IsCompleted)
            return;

        _releasing.GetAwaiter().GetResult();
        List<WorkerReport> reports = _posted.Drain();
        var batches = new List<ClauseBatch>();
        while (hub?.Read(BatchMerger.Elsewhere, ref _cursor) is { } batch)
            batches.Add(batch);
        if (reports.Count + batches.Count > 0)
            _releasing = ReleaseAsync(reports, batches);
    }

    /// <summary>The best clauses that are ready, for a round of sharing.</summary>
    public ClauseBatch? TakeClauses()
    {
        // Rounds come too often for each to write to the store.
        if (proof is null)
            Collect(_workers);
        ClauseBatch? clauses = _clauses;
        _clauses = null;
        return clauses;
    }

    private async Task ReleaseAsync(List<WorkerReport> reports, List<ClauseBatch> batches)
    {
        if (proof is not null)
            await proof.SealAsync();

        Reports.AddRange(reports);
        Units.AddRange(batches.Where(batch => batch.Clauses[0].Length == 1));

        // The coordinator keeps the units, but a round brings them to the others sooner.
        _clauses = BatchMerger.Merge(
            [.. batches.Append(_clauses).OfType<ClauseBatch>()], BatchMerger.Volume(_workers));
        if (proof is not null && (reports.Count > 0 || !_posted.IsEmpty))
            Due.Set();
    }
}
