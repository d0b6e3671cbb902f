using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;

namespace SatCluster.Cluster.Tests.Execution;

/// <summary>One silo's line to the real store, which a test can cut.</summary>
internal sealed class StoreLine(IJobStore store, TestSilo silo) : IJobStore
{
    private IJobStore Store => silo.IsStoreAway ? throw new StoreUnavailableException("the line is cut") : store;

    public IJobSurvey Survey => Store.Survey;

    public Task PutFormulaChunkAsync(string hash, int index, byte[] chunk) =>
        Store.PutFormulaChunkAsync(hash, index, chunk);

    public Task<bool> HasFormulaAsync(FormulaKey formula) => Store.HasFormulaAsync(formula);

    public Task<byte[]?> GetFormulaChunkAsync(string hash, int index) => Store.GetFormulaChunkAsync(hash, index);

    public Task<BatchView> AddBatchAsync(string id, string name) => Store.AddBatchAsync(id, name);

    public Task<BatchView?> GetBatchAsync(string id) => Store.GetBatchAsync(id);

    public Task<Page<BatchView>> ListBatchesAsync(long after, int limit) => Store.ListBatchesAsync(after, limit);

    public Task<IReadOnlyList<StoredJob>> AddJobsAsync(IReadOnlyList<NewJob> jobs, long queueLimit) =>
        Store.AddJobsAsync(jobs, queueLimit);

    public Task<IReadOnlyList<StoredJob>> GetJobsAsync(IReadOnlyList<string> ids) => Store.GetJobsAsync(ids);

    public Task<Page<StoredJob>> ListJobsAsync(JobFilter filter, long after, int limit) =>
        Store.ListJobsAsync(filter, after, limit);

    public Task<JobCounts> CountJobsAsync() => Store.CountJobsAsync();

    public Task CancelAsync(JobScope jobs) => Store.CancelAsync(jobs);

    public Task PrioritizeAsync(JobScope jobs, int priority) => Store.PrioritizeAsync(jobs, priority);

    public Task<IReadOnlyList<StoredJob>> PeekQueueAsync(int perLane) => Store.PeekQueueAsync(perLane);

    public Task<IReadOnlyList<StoredJob>> ListRunningAsync() => Store.ListRunningAsync();

    public Task<IReadOnlyList<StoredJob>> ClaimAsync(IReadOnlyList<string> ids, string owner) =>
        Store.ClaimAsync(ids, owner);

    public Task RequeueAsync(IReadOnlyList<Claim> claims, bool strike) => Store.RequeueAsync(claims, strike);

    public Task FinishAsync(IReadOnlyList<Ending> endings) => Store.FinishAsync(endings);

    public Task<bool> PutPartsAsync(Claim claim, IReadOnlyList<Part> parts, Standing? standing = null) =>
        Store.PutPartsAsync(claim, parts, standing);

    public Task<bool> ClearPartsAsync(Claim claim) => Store.ClearPartsAsync(claim);

    public Task<IReadOnlyList<PartKey>> ListPartsAsync(string job, PartKind kind) => Store.ListPartsAsync(job, kind);

    public Task<byte[]?> GetPartAsync(string job, PartKey key) => Store.GetPartAsync(job, key);

    public Task<StoredAnswer?> FindAnswerAsync(string id) => Store.FindAnswerAsync(id);

    public Task PutAnswersAsync(IReadOnlyList<StoredAnswer> answers) => Store.PutAnswersAsync(answers);

    public Task PruneAsync(TimeSpan retention) => Store.PruneAsync(retention);

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
