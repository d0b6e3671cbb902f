using System.Runtime.CompilerServices;
using System.Threading.Channels;
using SatCluster.Remote.Wire;

namespace SatCluster.Remote;

/// <summary>
/// Submits jobs to a cluster and looks after them. A call that fails for a passing reason is repeated, on another
/// silo if there is one, and never makes a job twice. Any number of threads may share a client.
/// </summary>
/// <remarks>
/// Every call throws a <see cref="ClusterException"/> if it is refused or no silo can be reached.
/// A unique name, or the start of an id, will do for the id of a job or a batch.
/// </remarks>
public sealed class ClusterClient : IDisposable
{
    private static readonly TimeSpan ModelsPause = TimeSpan.FromMilliseconds(100);

    private readonly Failover _cluster;

    /// <summary>Makes a client. It connects at its first call.</summary>
    /// <param name="addresses">Silos of one cluster, such as <c>https://a:8080,https://b:8080</c>.</param>
    /// <param name="options">How to reach them, or null for the defaults.</param>
    /// <exception cref="ArgumentException">An address or the token cannot be used.</exception>
    /// <exception cref="IOException">The certificates cannot be read.</exception>
    public ClusterClient(string addresses, ClientOptions? options = null)
        : this(addresses, options ?? new ClientOptions(), orleans: null)
    {
    }

    /// <summary>Also takes <c>orleans://</c> addresses, which this library cannot reach by itself.</summary>
    internal ClusterClient(string addresses, ClientOptions options, Func<Uri, IClusterApi>? orleans)
    {
        ArgumentNullException.ThrowIfNull(addresses);
        _cluster = new Failover(
            SiloAddresses.Parse(addresses, options, mayBeOrleans: orleans is not null).ConvertAll(address =>
                address.Scheme == SiloAddresses.Orleans ? orleans!(address) : new HttpApi(address, options)),
            options);
    }

    /// <summary>Has the cluster read and store a formula.</summary>
    /// <param name="formula">What to solve.</param>
    /// <param name="options">How to solve it, or null for the defaults.</param>
    /// <param name="idempotencyKey">A later submission with the same key, from any client, finds this job.</param>
    /// <param name="cancellationToken">Ends the call. The job may have been stored.</param>
    public Task<Receipt> SubmitAsync(
        FormulaSource formula,
        JobOptions? options = null,
        string? idempotencyKey = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(formula);
        string key = idempotencyKey ?? NewKey();
        return _cluster.CallAsync(
            silo => silo.SubmitAsync(formula, options ?? new(), key, cancellationToken), cancellationToken);
    }

    /// <summary>The job's row, with its model, once it has ended. Cancelling the wait leaves the job alone.</summary>
    public async Task<JobRow> WaitAsync(string jobId, CancellationToken cancellationToken = default) =>
        (await FollowAsync([jobId], models: true, cancellationToken).FirstAsync(cancellationToken)
            .ConfigureAwait(false))[0];

    /// <summary>The job's row as it is now, without a model.</summary>
    public Task<JobRow> GetJobAsync(string jobId, CancellationToken cancellationToken = default) =>
        _cluster.CallAsync(silo => silo.GetJobAsync(jobId, cancellationToken), cancellationToken);

    /// <summary>The jobs in order of submission: all, or those of one batch or in one state.</summary>
    public IAsyncEnumerable<JobRow> ListJobsAsync(
        string? batchId = null, JobState? state = null, CancellationToken cancellationToken = default) =>
        FindJobsAsync(new ListFilter { Batch = batchId, State = state }, cancellationToken);

    /// <summary>The jobs that pass the filter, in order of submission.</summary>
    public IAsyncEnumerable<JobRow> FindJobsAsync(ListFilter filter, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(filter);
        return ListAsync(
            (silo, after, token) => silo.ListJobsAsync(filter, after, IClusterApi.MaxJobs, token), cancellationToken);
    }

    /// <summary>Ends a job. One that has ended stays as it is.</summary>
    public Task<JobRow> CancelJobAsync(string jobId, CancellationToken cancellationToken = default) =>
        _cluster.CallAsync(silo => silo.CancelJobAsync(jobId, cancellationToken), cancellationToken);

    /// <summary>Changes the priority of a job that has not ended.</summary>
    public Task<JobRow> PrioritizeJobAsync(string jobId, int priority, CancellationToken cancellationToken = default) =>
        _cluster.CallAsync(silo => silo.PrioritizeJobAsync(jobId, priority, cancellationToken), cancellationToken);

    /// <summary>Takes a job's workers away, and keeps its work. One that has ended stays as it is.</summary>
    public Task<JobRow> PauseJobAsync(string jobId, CancellationToken cancellationToken = default) =>
        _cluster.CallAsync(silo => silo.PauseJobAsync(jobId, cancellationToken), cancellationToken);

    /// <summary>Has a job that is paused, or has timed out, go on with its work under the same id.</summary>
    public Task<JobRow> ResumeJobAsync(
        string jobId, ResumeOptions? options = null, CancellationToken cancellationToken = default) =>
        _cluster.CallAsync(silo => silo.ResumeJobAsync(jobId, options ?? new(), cancellationToken), cancellationToken);

    /// <summary>Stops a job, and frees all that is stored for it.</summary>
    public Task DeleteJobAsync(string jobId, CancellationToken cancellationToken = default) =>
        _cluster.DeleteAsync(silo => silo.DeleteJobAsync(jobId, cancellationToken), cancellationToken);

    /// <summary>Writes the proof of an unsatisfiable job that asked for one. The stream need not seek.</summary>
    public Task DownloadProofAsync(string jobId, Stream target, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(target);
        return new Download(jobId, JobFile.Proof, target, cancellationToken).RunAsync(_cluster);
    }

    /// <summary>Writes a job's formula as iCNF, with the cubes that were open at its last checkpoint.</summary>
    public Task DownloadCubesAsync(string jobId, Stream target, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(target);
        return new Download(jobId, JobFile.Cubes, target, cancellationToken).RunAsync(_cluster);
    }

    /// <summary>Writes the CSV of a job that has <see cref="JobOptions.CubeLog"/>, as far as it is stored.</summary>
    public Task DownloadCubeLogAsync(string jobId, Stream target, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(target);
        return new Download(jobId, JobFile.CubeLog, target, cancellationToken).RunAsync(_cluster);
    }

    /// <summary>
    /// The models of a job whose <see cref="JobOptions.Kind"/> is <c>list</c>, as they are found and until it ends.
    /// Each has a DIMACS literal for each shown variable. The job's row says whether they are all.
    /// </summary>
    public IAsyncEnumerable<int[]> ListModelsAsync(string jobId, CancellationToken cancellationToken = default) =>
        FollowModelsAsync(jobId, cancellationToken).SelectMany(page => page.Models.Select(digits =>
            page.Variables.Select((variable, place) => digits[place] == '1' ? variable : -variable).ToArray()));

    /// <summary>Makes an empty batch.</summary>
    public Task<BatchInfo> CreateBatchAsync(string name, CancellationToken cancellationToken = default)
    {
        string key = NewKey();
        return _cluster.CallAsync(silo => silo.CreateBatchAsync(name, key, cancellationToken), cancellationToken);
    }

    /// <summary>
    /// Adds a job for each formula, many to a request, and returns their receipts in order. A formula that cannot be
    /// read becomes a job with that error. If the call fails, the jobs of its earlier requests stay.
    /// </summary>
    public async Task<IReadOnlyList<Receipt>> AddToBatchAsync(
        string batchId,
        IEnumerable<FormulaSource> formulas,
        JobOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(formulas);
        List<Receipt> receipts = [];
        foreach (List<FormulaSource> group in Grouping.BySize(formulas, formula => formula.Length))
        {
            string key = NewKey();
            receipts.AddRange(await _cluster
                .CallAsync(
                    silo => silo.AddAsync(batchId, group, options ?? new(), key, cancellationToken), cancellationToken)
                .ConfigureAwait(false));
        }

        return receipts;
    }

    /// <summary>The final row of each job that the batch has now. Those that have ended come first.</summary>
    /// <param name="batchId">The batch.</param>
    /// <param name="models">Whether satisfiable rows are to have their models.</param>
    /// <param name="cancellationToken">Ends the wait, and leaves the jobs alone.</param>
    public IAsyncEnumerable<JobRow> WaitForBatchAsync(
        string batchId, bool models = false, CancellationToken cancellationToken = default) =>
        ResultsAsync(new ListFilter { Batch = batchId }, models, wait: true, cancellationToken);

    /// <summary>The batch, with a count of its jobs in each state.</summary>
    public Task<BatchInfo> GetBatchAsync(string batchId, CancellationToken cancellationToken = default) =>
        _cluster.CallAsync(silo => silo.GetBatchAsync(batchId, cancellationToken), cancellationToken);

    /// <summary>The batches in order of creation.</summary>
    public IAsyncEnumerable<BatchInfo> ListBatchesAsync(CancellationToken cancellationToken = default) =>
        FindBatchesAsync(new ListFilter(), cancellationToken);

    /// <summary>Cancels the batch's jobs that have not ended. It takes no more.</summary>
    public Task<BatchInfo> CancelBatchAsync(string batchId, CancellationToken cancellationToken = default) =>
        _cluster.CallAsync(silo => silo.CancelBatchAsync(batchId, cancellationToken), cancellationToken);

    /// <summary>Changes the priority of the batch's jobs that have not ended.</summary>
    public Task<BatchInfo> PrioritizeBatchAsync(
        string batchId, int priority, CancellationToken cancellationToken = default) =>
        _cluster.CallAsync(silo => silo.PrioritizeBatchAsync(batchId, priority, cancellationToken), cancellationToken);

    /// <summary>Pauses the batch's jobs that have not ended.</summary>
    public Task<BatchInfo> PauseBatchAsync(string batchId, CancellationToken cancellationToken = default) =>
        _cluster.CallAsync(silo => silo.PauseBatchAsync(batchId, cancellationToken), cancellationToken);

    /// <summary>Resumes a batch's paused jobs; with a timeout, or if none is, also those that timed out.</summary>
    public Task<BatchInfo> ResumeBatchAsync(
        string batchId, ResumeOptions? options = null, CancellationToken cancellationToken = default) =>
        _cluster.CallAsync(
            silo => silo.ResumeBatchAsync(batchId, options ?? new(), cancellationToken), cancellationToken);

    /// <summary>Deletes a batch with all its jobs.</summary>
    public Task DeleteBatchAsync(string batchId, CancellationToken cancellationToken = default) =>
        _cluster.DeleteAsync(silo => silo.DeleteBatchAsync(batchId, cancellationToken), cancellationToken);

    /// <summary>Says whether more jobs will be added, so that the batch does not look done while they arrive.</summary>
    /// <param name="batchId">The batch.</param>
    /// <param name="arriving">True lapses unless it is repeated once a minute.</param>
    /// <param name="expected">How many jobs it will have in all, or null if that is not known.</param>
    /// <param name="cancellationToken">Ends the call.</param>
    public Task<BatchInfo> AnnounceAsync(
        string batchId, bool arriving, long? expected = null, CancellationToken cancellationToken = default) =>
        _cluster.CallAsync(
            silo => silo.AnnounceAsync(batchId, arriving, expected, cancellationToken), cancellationToken);

    /// <summary>Queues a batch's unsolved jobs as a new batch. Each goes on with its work, if that was kept.</summary>
    /// <param name="batchId">The batch.</param>
    /// <param name="name">Of the new batch, or null to derive one.</param>
    /// <param name="timeout">For each job, or null for its own.</param>
    /// <param name="priority">Likewise.</param>
    /// <param name="cancellationToken">Ends the call.</param>
    public Task<BatchInfo> RerunBatchAsync(
        string batchId,
        string? name = null,
        TimeSpan? timeout = null,
        int? priority = null,
        CancellationToken cancellationToken = default)
    {
        string key = NewKey();
        return _cluster.CallAsync(
            silo => silo.RerunBatchAsync(batchId, name, timeout, priority, key, cancellationToken), cancellationToken);
    }

    /// <summary>Adds a user. Only this answer has their <see cref="UserInfo.Token"/>.</summary>
    public Task<UserInfo> AddUserAsync(string name, UserRole role, CancellationToken cancellationToken = default) =>
        _cluster.CallAsync(silo => silo.AddUserAsync(name, role, cancellationToken), cancellationToken);

    /// <summary>The users in order of their names.</summary>
    public IAsyncEnumerable<UserInfo> ListUsersAsync(CancellationToken cancellationToken = default) =>
        ListAsync((silo, _, token) => silo.ListUsersAsync(token), cancellationToken);

    /// <summary>Revokes a user's token, and ends their sign-ins and streams. Their jobs stay.</summary>
    public Task RemoveUserAsync(string name, CancellationToken cancellationToken = default) =>
        _cluster.DeleteAsync(silo => silo.RemoveUserAsync(name, cancellationToken), cancellationToken);

    /// <summary>The silos, and a count of all jobs.</summary>
    public Task<ClusterInfo> GetClusterAsync(CancellationToken cancellationToken = default) =>
        _cluster.CallAsync(silo => silo.GetClusterAsync(cancellationToken), cancellationToken);

    /// <summary>Closes the connections. Jobs go on.</summary>
    public void Dispose() => _cluster.Dispose();

    internal IAsyncEnumerable<BatchInfo> FindBatchesAsync(ListFilter filter, CancellationToken cancellation) =>
        ListAsync((silo, after, token) => silo.ListBatchesAsync(filter, after, limit: 100, token), cancellation);

    /// <summary>The one job or batch that has this name, or whose id starts so.</summary>
    internal Task<Found> FindAsync(string text, CancellationToken cancellation) =>
        _cluster.CallAsync(silo => silo.FindAsync(text, cancellation), cancellation);

    /// <summary>The rows of the jobs named, in groups as they end, while more ids may still arrive.</summary>
    internal IAsyncEnumerable<IReadOnlyList<JobRow>> FollowAsync(
        ChannelReader<string> jobIds, bool models, bool deleted, CancellationToken cancellation) =>
        JobFollower.FollowAsync(_cluster, jobIds, models, deleted, cancellation);

    /// <summary>The pages of a listing that hold models.</summary>
    internal async IAsyncEnumerable<ModelPage> FollowModelsAsync(
        string jobId, [EnumeratorCancellation] CancellationToken cancellation)
    {
        string? after = null;
        do
        {
            ModelPage page = await _cluster
                .CallAsync(silo => silo.ReadModelsAsync(jobId, after, cancellation), cancellation)
                .ConfigureAwait(false);
            after = page.Next;
            if (page.Models.Count > 0)
                yield return page;
            else if (after is not null)
                await Task.Delay(ModelsPause, cancellation).ConfigureAwait(false);
        }
        while (after is not null);
    }

    /// <summary>A row for each job that passes the filter. Unless it waits, some may not have ended.</summary>
    internal async IAsyncEnumerable<JobRow> ResultsAsync(
        ListFilter filter, bool models, bool wait, [EnumeratorCancellation] CancellationToken cancellation)
    {
        List<string> ended = [], open = [];
        await foreach (JobRow row in FindJobsAsync(filter, cancellation).ConfigureAwait(false))
        {
            if (models && row.Status == JobState.Sat)
                ended.Add(row.Id);
            else if (wait && !row.HasEnded)
                open.Add(row.Id);
            else
                yield return row;
        }

        await foreach (var group in FollowAsync([.. ended, .. open], models, cancellation).ConfigureAwait(false))
        {
            foreach (JobRow row in group)
                yield return row;
        }
    }

    private static string NewKey() => Guid.NewGuid().ToString("N");

    private IAsyncEnumerable<IReadOnlyList<JobRow>> FollowAsync(
        List<string> jobIds, bool models, CancellationToken cancellation)
    {
        Channel<string> ids = Channel.CreateUnbounded<string>();
        foreach (string id in jobIds)
            ids.Writer.TryWrite(id);
        ids.Writer.Complete();
        return FollowAsync(ids.Reader, models, deleted: false, cancellation);
    }

    private async IAsyncEnumerable<T> ListAsync<T>(
        Func<IClusterApi, string?, CancellationToken, Task<Listing<T>>> list,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        string? after = null;
        do
        {
            Listing<T> page = await _cluster
                .CallAsync(silo => list(silo, after, cancellation), cancellation).ConfigureAwait(false);
            foreach (T item in page.Items)
                yield return item;
            after = page.Next;
        }
        while (after is not null);
    }
}
