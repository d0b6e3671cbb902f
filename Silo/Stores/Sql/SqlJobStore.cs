using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>The job store on either database, which it owns.</summary>
internal sealed class SqlJobStore(ISqlDatabase database, TimeProvider clock) : IJobStore
{
    private readonly StoredFormulas _formulas = new(database, clock);
    private readonly StoredBatches _batches = new(database, clock);
    private readonly JobIntake _intake = new(database, clock);
    private readonly JobQueries _queries = new(database);
    private readonly JobControl _control = new(database, clock);
    private readonly JobRuns _runs = new(database, clock);
    private readonly StoredAnswers _answers = new(database);
    private readonly Pruning _pruning = new(database, clock);

    public IJobSurvey Survey { get; } = new SqlJobSurvey(database, clock);

    public Task PutFormulaChunkAsync(string hash, int index, byte[] chunk) =>
        _formulas.PutChunkAsync(hash, index, chunk);

    public Task<bool> HasFormulaAsync(FormulaKey formula) => _formulas.HasAsync(formula);

    public Task<byte[]?> GetFormulaChunkAsync(string hash, int index) => _formulas.GetChunkAsync(hash, index);

    public Task<BatchView> AddBatchAsync(string id, string name) => _batches.AddAsync(id, name);

    public Task<BatchView?> GetBatchAsync(string id) => _batches.GetAsync(id);

    public Task<Page<BatchView>> ListBatchesAsync(long after, int limit) => _batches.ListAsync(after, limit);

    public Task<IReadOnlyList<StoredJob>> AddJobsAsync(IReadOnlyList<NewJob> jobs, long queueLimit) =>
        _intake.AddAsync(jobs, queueLimit);

    public Task<IReadOnlyList<StoredJob>> GetJobsAsync(IReadOnlyList<string> ids) => _queries.GetAsync(ids);

    public Task<Page<StoredJob>> ListJobsAsync(JobFilter filter, long after, int limit) =>
        _queries.ListAsync(filter, after, limit);

    public Task<JobCounts> CountJobsAsync() => _queries.CountAsync();

    public Task CancelAsync(JobScope jobs) => _control.CancelAsync(jobs);

    public Task PrioritizeAsync(JobScope jobs, int priority) => _control.PrioritizeAsync(jobs, priority);

    public Task<IReadOnlyList<StoredJob>> PeekQueueAsync(int perLane) => _queries.PeekQueueAsync(perLane);

    public Task<IReadOnlyList<StoredJob>> ListRunningAsync() => _queries.ListRunningAsync();

    public Task<IReadOnlyList<StoredJob>> ClaimAsync(IReadOnlyList<string> ids, string owner) =>
        _runs.ClaimAsync(ids, owner);

    public Task RequeueAsync(IReadOnlyList<Claim> claims, bool strike) => _runs.RequeueAsync(claims, strike);

    public Task FinishAsync(IReadOnlyList<Ending> endings) => _runs.FinishAsync(endings);

    public Task<bool> PutPartsAsync(Claim claim, IReadOnlyList<Part> parts, Standing? standing = null) =>
        _runs.PutPartsAsync(claim, parts, standing);

    public Task<bool> ClearPartsAsync(Claim claim) => _runs.ClearPartsAsync(claim);

    public Task<IReadOnlyList<PartKey>> ListPartsAsync(string job, PartKind kind) => _runs.ListPartsAsync(job, kind);

    public Task<byte[]?> GetPartAsync(string job, PartKey key) => _runs.GetPartAsync(job, key);

    public Task<StoredAnswer?> FindAnswerAsync(string id) => _answers.FindAsync(id);

    public Task PutAnswersAsync(IReadOnlyList<StoredAnswer> answers) => _answers.PutAsync(answers);

    public Task PruneAsync(TimeSpan retention) => _pruning.RunAsync(retention);

    public ValueTask DisposeAsync() => database.DisposeAsync();
}
