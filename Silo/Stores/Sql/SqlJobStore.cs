using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;
using SatCluster.Silo.Stores.Blobs;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>The job store on either database, and any blob store, which it owns.</summary>
internal sealed class SqlJobStore : IJobStore
{
    private static readonly TimeSpan SweepPatience = TimeSpan.FromSeconds(3);

    private readonly ISqlDatabase _database;
    private readonly IBlobStore? _blobStore;
    private readonly StoredBlobs _blobs;
    private readonly StoreSpace _space;
    private readonly StoredFormulas _formulas;
    private readonly StoredBatches _batches;
    private readonly StoredParts _parts;
    private readonly StoredAnswers _answers;
    private readonly JobIntake _intake;
    private readonly JobQueries _queries;
    private readonly JobControl _control;
    private readonly JobRuns _runs;
    private readonly Pruning _pruning;

    public SqlJobStore(ISqlDatabase database, TimeProvider clock, IBlobStore? blobs = null, long? limit = null)
    {
        (_database, _blobStore) = (database, blobs);
        _blobs = new StoredBlobs(database, blobs, clock);
        _space = new StoreSpace(database, _blobs, limit);
        _pruning = new Pruning(database, clock);
        _formulas = new StoredFormulas(database, _blobs, clock);
        _batches = new StoredBatches(database, clock);
        _parts = new StoredParts(database, _blobs);
        _answers = new StoredAnswers(database);
        _intake = new JobIntake(database, _formulas, _space, clock);
        _queries = new JobQueries(database);
        _control = new JobControl(database, clock, _pruning);
        _runs = new JobRuns(database, clock, _parts, _pruning);
        Survey = new SqlJobSurvey(database, clock);
        Users = new StoredUsers(database, clock);
    }

    public IJobSurvey Survey { get; }

    public IUserStore Users { get; }

    public Task PutFormulaChunkAsync(string hash, int index, byte[] chunk) =>
        _space.FillAsync(() => _formulas.PutChunkAsync(hash, index, chunk));

    public Task<bool> HasFormulaAsync(FormulaKey formula) => _formulas.HasAsync(formula);

    public Task<byte[]?> GetFormulaChunkAsync(string hash, int index) => _formulas.GetChunkAsync(hash, index);

    public Task<BatchView> AddBatchAsync(string id, string name, string owner) => _batches.AddAsync(id, name, owner);

    public Task<BatchView?> GetBatchAsync(string id) => _batches.GetAsync(id);

    public Task<(string Owner, bool IsCancelled)?> GetBatchTermsAsync(string id) => _batches.GetTermsAsync(id);

    public Task<Page<BatchView>> ListBatchesAsync(long after, int limit, BatchFilter? filter) =>
        _batches.ListAsync(after, limit, filter ?? new BatchFilter());

    public Task ExpectJobsAsync(string batch, long expected, bool isArriving) =>
        _batches.ExpectAsync(batch, expected, isArriving);

    public Task<IReadOnlyList<StoredJob>> AddJobsAsync(IReadOnlyList<NewJob> jobs, long queueLimit) =>
        _intake.AddAsync(jobs, queueLimit);

    public Task<IReadOnlyList<StoredJob>> GetJobsAsync(IReadOnlyList<string> ids) => _queries.GetAsync(ids);

    public Task<Page<StoredJob>> ListJobsAsync(JobFilter filter, long after, int limit) =>
        _queries.ListAsync(filter, after, limit);

    public Task<JobCounts> CountJobsAsync() => _queries.CountAsync();

    public Task CancelAsync(JobScope jobs) => FreeAsync(_control.CancelAsync(jobs));

    public Task PrioritizeAsync(JobScope jobs, int priority, int? precedence) =>
        _control.PrioritizeAsync(jobs, priority, precedence ?? priority);

    public Task PauseAsync(JobScope jobs, string reason) => _control.PauseAsync(jobs, reason);

    public Task ResumeAsync(JobScope jobs, Resume how, bool unknownToo) => _control.ResumeAsync(jobs, how, unknownToo);

    public Task DeleteAsync(JobScope jobs) => FreeAsync(_control.DeleteAsync(jobs));

    public Task<IReadOnlyList<StoredJob>> PeekQueueAsync(int perLane) => _queries.PeekQueueAsync(perLane);

    public Task<IReadOnlyList<StoredJob>> ListRunningAsync() => _queries.ListRunningAsync();

    public Task<IReadOnlyList<StoredJob>> ClaimAsync(IReadOnlyList<string> ids, string owner) =>
        _runs.ClaimAsync(ids, owner);

    public Task RequeueAsync(IReadOnlyList<Claim> claims, bool strike, string? pauseReason) =>
        _runs.RequeueAsync(claims, strike, pauseReason);

    public Task FinishAsync(IReadOnlyList<Ending> endings) => _runs.FinishAsync(endings);

    public Task<bool> PutPartsAsync(Claim claim, IReadOnlyList<Part> parts, Standing? standing = null) =>
        parts is []
            ? _runs.PutPartsAsync(claim, parts, standing)
            : _space.FillAsync(() => _runs.PutPartsAsync(claim, parts, standing));

    public Task<bool> ClearPartsAsync(Claim claim) => _runs.ClearPartsAsync(claim);

    public Task<IReadOnlyList<PartKey>> ListPartsAsync(string job, PartKind kind) => _parts.ListAsync(job, kind);

    public Task<byte[]?> GetPartAsync(string job, PartKey key) => _parts.GetAsync(job, key);

    public Task<StoredAnswer?> FindAnswerAsync(string id) => _answers.FindAsync(id);

    public Task PutAnswersAsync(IReadOnlyList<StoredAnswer> answers) => _answers.PutAsync(answers);

    public Task PruneAsync(TimeSpan retention) => _pruning.RunAsync(retention);

    public async Task SweepAsync()
    {
        await _pruning.TidyAsync().ConfigureAwait(false);
        await _database.ReclaimAsync().ConfigureAwait(false);
        await _blobs.SweepAsync().ConfigureAwait(false);
    }

    public async Task<string?> CheckSpaceAsync()
    {
        if (await _space.ShortageAsync().ConfigureAwait(false) is { } shortage)
            return shortage;

        try
        {
            await _database.KeepReserveAsync().ConfigureAwait(false);
            return null;
        }
        catch (StoreFullException exception)
        {
            return exception.Message;
        }
        catch (StoreUnavailableException)
        {
            // A role that may not use the reserve's table only goes without it.
            return null;
        }
    }

    public Task CheckBlobsAsync() => _blobs.CheckAsync();

    /// <inheritdoc cref="StoredBlobs.TryOutAsync"/>
    public Task TryOutBlobsAsync() => _blobs.TryOutAsync();

    public async ValueTask DisposeAsync()
    {
        await _database.DisposeAsync().ConfigureAwait(false);
        _blobStore?.Dispose();
    }

    /// <summary>The space is mostly free by the reply. What cannot be swept now, the next round sweeps.</summary>
    private async Task FreeAsync(Task deletion)
    {
        await deletion.ConfigureAwait(false);
        await SweepAsync().WaitAsync(SweepPatience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _space.Forget();
    }
}
