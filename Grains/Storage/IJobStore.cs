using SatCluster.Grains.Interfaces.Jobs;

namespace SatCluster.Grains.Storage;

/// <summary>
/// All that a cluster must not forget. Each call is one transaction, durable when it returns, and safe from many
/// threads and silos. A call that cannot reach the store throws <see cref="StoreUnavailableException"/> within a few
/// seconds; it may have taken effect, and may be repeated. No call blocks its caller's thread for long.
/// </summary>
/// <remarks>
/// A <see cref="Claim"/> holds while its job is running with that epoch. A write under a claim that does not hold
/// changes nothing, and a write that succeeds is visible to whoever claims the job next.
/// Only the counts may take time in proportion to the number of jobs.
/// </remarks>
internal interface IJobStore : IAsyncDisposable
{
    IJobSurvey Survey { get; }

    /// <summary>Keeps one chunk of a formula. A repeat changes only the time of the formula's last use.</summary>
    Task PutFormulaChunkAsync(string hash, int index, byte[] chunk);

    /// <summary>Whether all its chunks are stored. Asking counts as a use.</summary>
    Task<bool> HasFormulaAsync(FormulaKey formula);

    Task<byte[]?> GetFormulaChunkAsync(string hash, int index);

    /// <summary>Adds the batch unless its id exists, and returns the one that is stored.</summary>
    Task<BatchView> AddBatchAsync(string id, string name);

    Task<BatchView?> GetBatchAsync(string id);

    /// <summary>In order of creation.</summary>
    Task<Page<BatchView>> ListBatchesAsync(long after, int limit);

    /// <summary>
    /// Queues, in order, the jobs whose ids are new, and returns every job as it is stored. An id may occur twice.
    /// </summary>
    /// <exception cref="GatewayException">
    /// Nothing is stored. <see cref="Refusal.NotFound"/>: a new job's batch or formula is missing.
    /// <see cref="Refusal.QueueFull"/>: a job is new, and about <paramref name="queueLimit"/> or more are queued.
    /// </exception>
    Task<IReadOnlyList<StoredJob>> AddJobsAsync(IReadOnlyList<NewJob> jobs, long queueLimit);

    /// <summary>Those that exist, in any order.</summary>
    Task<IReadOnlyList<StoredJob>> GetJobsAsync(IReadOnlyList<string> ids);

    /// <summary>By <see cref="StoredJob.Sequence"/>.</summary>
    Task<Page<StoredJob>> ListJobsAsync(JobFilter filter, long after, int limit);

    Task<JobCounts> CountJobsAsync();

    /// <summary>Ends the queued and running ones as cancelled, with no outcome and no part but the story.</summary>
    Task CancelAsync(JobScope jobs);

    /// <summary>Sets the priority of the queued and running ones.</summary>
    Task PrioritizeAsync(JobScope jobs, int priority);

    /// <summary>
    /// The oldest <paramref name="perLane"/> queued jobs of each lane, in any order. A lane is a priority and a batch;
    /// the jobs of no batch count as one batch. This is asked for nearly every job.
    /// </summary>
    Task<IReadOnlyList<StoredJob>> PeekQueueAsync(int perLane);

    /// <summary>All running jobs.</summary>
    Task<IReadOnlyList<StoredJob>> ListRunningAsync();

    /// <summary>Sets running, with the next epoch, those that are queued, and returns them as they then are.</summary>
    Task<IReadOnlyList<StoredJob>> ClaimAsync(IReadOnlyList<string> ids, string owner);

    /// <summary>
    /// For each claim that holds, queues its job again, with its sequence, parts and progress, and with no owner.
    /// </summary>
    /// <param name="claims">The runs that are over.</param>
    /// <param name="strike">Whether to add one to <see cref="StoredJob.Strikes"/>.</param>
    Task RequeueAsync(IReadOnlyList<Claim> claims, bool strike);

    /// <summary>
    /// For each claim that holds, ends its job, stores the ending's parts and answer, and deletes the job's other parts
    /// except its model, proof, story and output.
    /// </summary>
    Task FinishAsync(IReadOnlyList<Ending> endings);

    /// <summary>Stores the parts, over any with the same keys. False if the claim does not hold.</summary>
    /// <param name="claim">The fence.</param>
    /// <param name="parts">May be empty.</param>
    /// <param name="standing">If given, replaces the job's progress and strikes.</param>
    Task<bool> PutPartsAsync(Claim claim, IReadOnlyList<Part> parts, Standing? standing = null);

    /// <summary>Deletes all the job's parts but its warning. False if the claim does not hold.</summary>
    Task<bool> ClearPartsAsync(Claim claim);

    /// <summary>The keys of a job's parts of one kind, by series and then by index.</summary>
    Task<IReadOnlyList<PartKey>> ListPartsAsync(string job, PartKind kind);

    /// <exception cref="DamagedPartException">It does not match its checksum.</exception>
    Task<byte[]?> GetPartAsync(string job, PartKey key);

    /// <summary>Null also if it is damaged.</summary>
    async Task<byte[]?> GetIntactPartAsync(string job, PartKey key)
    {
        try
        {
            return await GetPartAsync(job, key);
        }
        catch (DamagedPartException)
        {
            return null;
        }
    }

    /// <summary>Null also if it is damaged.</summary>
    Task<StoredAnswer?> FindAnswerAsync(string id);

    /// <summary>Keeps answers that belong to no job, over any with the same ids. They are never pruned.</summary>
    Task PutAnswersAsync(IReadOnlyList<StoredAnswer> answers);

    /// <summary>
    /// Deletes the jobs that ended more than <paramref name="retention"/> ago, with parts and answers; batches that old
    /// with no job left; and formulas of no job that were last used over an hour ago. It may take several transactions.
    /// </summary>
    Task PruneAsync(TimeSpan retention);
}
