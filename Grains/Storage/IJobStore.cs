using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.People;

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
internal interface IJobStore : IPartStore, IAsyncDisposable
{
    IJobSurvey Survey { get; }

    IUserStore Users { get; }

    /// <summary>Keeps one chunk of a formula. A repeat changes only the time of the formula's last use.</summary>
    Task PutFormulaChunkAsync(string hash, int index, byte[] chunk);

    /// <summary>Whether all its chunks are stored. Asking counts as a use.</summary>
    Task<bool> HasFormulaAsync(FormulaKey formula);

    Task<byte[]?> GetFormulaChunkAsync(string hash, int index);

    /// <summary>Adds the batch unless its id exists, and returns the one that is stored.</summary>
    Task<BatchView> AddBatchAsync(string id, string name, string owner = Caller.AdminName);

    Task<BatchView?> GetBatchAsync(string id);

    /// <summary>Null if there is no such batch. Unlike its view, this counts no jobs.</summary>
    Task<(string Owner, bool IsCancelled)?> GetBatchTermsAsync(string id);

    /// <summary>In order of creation.</summary>
    Task<Page<BatchView>> ListBatchesAsync(long after, int limit, BatchFilter? filter = null);

    Task ExpectJobsAsync(string batch, long expected, bool isArriving);

    /// <summary>
    /// Queues, in order, the jobs whose ids are new, and returns every job as it is stored. An id may occur twice.
    /// A job that joins a paused batch is paused.
    /// </summary>
    /// <exception cref="GatewayException">
    /// Nothing is stored. <see cref="Refusal.NotFound"/>: a new job's batch or formula is missing.
    /// <see cref="Refusal.Conflict"/>: its batch is cancelled.
    /// <see cref="Refusal.QueueFull"/>: a job is new, and about <paramref name="queueLimit"/> or more are queued.
    /// </exception>
    Task<IReadOnlyList<StoredJob>> AddJobsAsync(IReadOnlyList<NewJob> jobs, long queueLimit);

    /// <summary>Those that exist, in any order.</summary>
    Task<IReadOnlyList<StoredJob>> GetJobsAsync(IReadOnlyList<string> ids);

    /// <summary>By <see cref="StoredJob.Sequence"/>.</summary>
    Task<Page<StoredJob>> ListJobsAsync(JobFilter filter, long after, int limit);

    Task<JobCounts> CountJobsAsync();

    /// <summary>
    /// Ends those that have not ended as cancelled, with no outcome and no part but story and cube log.
    /// </summary>
    Task CancelAsync(JobScope jobs);

    /// <summary>
    /// Sets the priority of those that have not ended, and their precedence, which is by default the same.
    /// </summary>
    Task PrioritizeAsync(JobScope jobs, int priority, int? precedence = null);

    /// <summary>Pauses the queued ones, and gives the running ones their <see cref="StoredJob.PauseReason"/>.</summary>
    Task PauseAsync(JobScope jobs, string reason);

    /// <summary>Takes back every pause, and queues the unknown ones again too if told to.</summary>
    Task ResumeAsync(JobScope jobs, Resume how, bool unknownToo);

    /// <summary>
    /// With their parts and answers, and the formulas that nothing else needs. It takes several transactions.
    /// </summary>
    Task DeleteAsync(JobScope jobs);

    /// <summary>
    /// The oldest <paramref name="perLane"/> queued jobs of each lane, in any order. A lane is a priority and a batch.
    /// A user's jobs of no batch count as two batches: those that have run, and the others. This is asked very often.
    /// </summary>
    Task<IReadOnlyList<StoredJob>> PeekQueueAsync(int perLane);

    /// <summary>All running jobs.</summary>
    Task<IReadOnlyList<StoredJob>> ListRunningAsync();

    /// <summary>Sets running, with the next epoch, those that are queued, and returns them as they then are.</summary>
    Task<IReadOnlyList<StoredJob>> ClaimAsync(IReadOnlyList<string> ids, string owner);

    /// <summary>
    /// For each claim that holds, queues its job again, with its sequence, parts and progress, and with no owner.
    /// One that has a reason to be paused is paused.
    /// </summary>
    /// <param name="claims">The runs that are over.</param>
    /// <param name="strike">Whether to add one to <see cref="StoredJob.Strikes"/>.</param>
    /// <param name="pauseReason">If given, becomes each job's.</param>
    Task RequeueAsync(IReadOnlyList<Claim> claims, bool strike, string? pauseReason = null);

    /// <summary>
    /// For each claim that holds, ends its job, and stores the ending's parts and answer. Unless the job is unknown, it
    /// then deletes all its parts but model, proof, story, output and cube log.
    /// </summary>
    Task FinishAsync(IReadOnlyList<Ending> endings);

    /// <summary>Null also if it is damaged.</summary>
    Task<StoredAnswer?> FindAnswerAsync(string id);

    /// <summary>Keeps answers that belong to no job, over any with the same ids. They are never pruned.</summary>
    Task PutAnswersAsync(IReadOnlyList<StoredAnswer> answers);

    /// <summary>
    /// Deletes the jobs that ended more than <paramref name="retention"/> ago, with parts and answers; batches that old
    /// with no job left; and formulas of no job that were last used over an hour ago. It may take several transactions.
    /// </summary>
    Task PruneAsync(TimeSpan retention);

    /// <summary>
    /// Deletes the working data of jobs that have ended for good and the blobs that nothing names, as a crash leaves
    /// them, and gives the space back. It is cheap when there is nothing to do.
    /// </summary>
    Task SweepAsync();

    /// <summary>
    /// Why formulas, jobs and parts are refused with <see cref="StoreFullException"/>; null if they are not.
    /// </summary>
    Task<string?> CheckSpaceAsync();

    /// <summary>Fails if there are blobs, and they are out of reach.</summary>
    Task CheckBlobsAsync();
}
