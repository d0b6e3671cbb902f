using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;

namespace SatCluster.Grains.Scheduling;

/// <summary>
/// The scheduler's window on the store: the running jobs and the heads of the queue, so its size does not depend on
/// how many jobs wait. One call at a time may be under way.
/// </summary>
internal sealed class QueueWindow(IJobStore store, Records records)
{
    private Dictionary<Claim, StoredJob> _running = [];
    private IReadOnlyList<StoredJob> _heads = [];
    private int _headsPerLane;

    // A change may be announced while a read is under way, so each read notes which change it has seen.
    private long _queueChanges = 1;
    private long _queueChangesSeen;
    private long _runningChanges = 1;
    private long _runningChangesSeen;

    public IReadOnlyDictionary<Claim, StoredJob> Running => _running;

    public bool IsStale => _runningChangesSeen != _runningChanges;

    public void NoteQueueChange() => _queueChanges++;

    public void NoteAnyChange() => (_queueChanges, _runningChanges) = (_queueChanges + 1, _runningChanges + 1);

    public async Task ReadRunningAsync()
    {
        long changes = _runningChanges;
        _running = (await store.ListRunningAsync()).ToDictionary(job => job.Claim);
        _runningChangesSeen = changes;
    }

    public async Task<IReadOnlyList<StoredJob>> PeekAsync(int perLane)
    {
        long changes = _queueChanges;
        if (changes != _queueChangesSeen || (perLane > _headsPerLane && _heads.Count >= _headsPerLane))
            (_heads, _headsPerLane, _queueChangesSeen) = (await store.PeekQueueAsync(perLane), perLane, changes);
        return _heads;
    }

    /// <summary>Those of the jobs that were still queued, in the same order.</summary>
    public async Task<StoredJob[]> ClaimAsync(List<string> ids, SiloAddress silo)
    {
        if (ids.Count == 0)
            return [];

        NoteQueueChange();
        IReadOnlyList<StoredJob> claimed = await store.ClaimAsync(ids, silo.ToParsableString());
        foreach (StoredJob job in claimed)
            _running[job.Claim] = job;
        return [.. claimed.OrderBy(job => ids.IndexOf(job.Id))];
    }

    /// <summary>Queues jobs that their silo, which is well, does not have.</summary>
    public Task ReleaseAsync(StoredJob[] jobs) => RequeueAsync(jobs, strike: false);

    /// <summary>Queues the jobs of a lost silo, and ends those that have had their last try.</summary>
    public async Task RecoverAsync(StoredJob[] jobs)
    {
        await RequeueAsync([.. jobs.Where(job => !Strikes.IsLastTry(job.Strikes))], strike: true);
        foreach (StoredJob job in jobs.Where(job => Strikes.IsLastTry(job.Strikes)))
        {
            string error = $"the job seems to kill its silo: {Strikes.Tries} were lost while it ran alone on them";
            byte[] outcome = records.Write(new JobOutcome(Result: null, error));
            await store.FinishAsync([new Ending(job.Claim, JobStatus.Error, job.Progress, outcome, [])]);
        }
    }

    private async Task RequeueAsync(StoredJob[] jobs, bool strike)
    {
        if (jobs.Length == 0)
            return;

        NoteAnyChange();
        await store.RequeueAsync([.. jobs.Select(job => job.Claim)], strike);
    }
}
