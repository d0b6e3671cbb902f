namespace SatCluster.Remote.Wire;

/// <summary>What a job has to download.</summary>
internal enum JobFile
{
    Proof,
    Cubes,
    CubeLog,
}

/// <summary>
/// The calls of the HTTP API, each tried once on one silo. Every call may be repeated, a submission if it has a key.
/// A failure is a <see cref="ClusterException"/>.
/// </summary>
internal interface IClusterApi : IDisposable
{
    /// <summary>The most jobs that one call may submit, name or list.</summary>
    const int MaxJobs = 1000;

    Task<Receipt> SubmitAsync(FormulaSource formula, JobOptions options, string? key, CancellationToken cancellation);

    /// <summary>Stores all or none, with a receipt for each in order.</summary>
    Task<IReadOnlyList<Receipt>> AddAsync(
        string batch,
        IReadOnlyList<FormulaSource> formulas,
        JobOptions options,
        string? key,
        CancellationToken cancellation);

    Task<Found> FindAsync(string text, CancellationToken cancellation);

    Task<JobRow> GetJobAsync(string id, CancellationToken cancellation);

    /// <summary>Some of the jobs that have ended, as soon as there is one; or none after the time given.</summary>
    Task<IReadOnlyList<JobRow>> WaitAsync(WaitRequest request, CancellationToken cancellation);

    Task<Listing<JobRow>> ListJobsAsync(ListFilter filter, string? after, int limit, CancellationToken cancellation);

    Task<JobRow> CancelJobAsync(string id, CancellationToken cancellation);

    Task<JobRow> PrioritizeJobAsync(string id, int priority, CancellationToken cancellation);

    Task<JobRow> PauseJobAsync(string id, CancellationToken cancellation);

    Task<JobRow> ResumeJobAsync(string id, ResumeOptions limits, CancellationToken cancellation);

    Task DeleteJobAsync(string id, CancellationToken cancellation);

    /// <summary>Hands over the file from its start, piece by piece.</summary>
    Task ReadAsync(string id, JobFile file, Func<ReadOnlyMemory<byte>, ValueTask> take, CancellationToken cancellation);

    Task<ModelPage> ReadModelsAsync(string id, string? after, CancellationToken cancellation);

    Task<BatchInfo> CreateBatchAsync(string name, string? key, CancellationToken cancellation);

    Task<BatchInfo> GetBatchAsync(string id, CancellationToken cancellation);

    /// <summary>The filter's owner, name and time apply.</summary>
    Task<Listing<BatchInfo>> ListBatchesAsync(
        ListFilter filter, string? after, int limit, CancellationToken cancellation);

    Task<BatchInfo> CancelBatchAsync(string id, CancellationToken cancellation);

    Task<BatchInfo> PrioritizeBatchAsync(string id, int priority, CancellationToken cancellation);

    Task<BatchInfo> PauseBatchAsync(string id, CancellationToken cancellation);

    Task<BatchInfo> ResumeBatchAsync(string id, ResumeOptions limits, CancellationToken cancellation);

    Task DeleteBatchAsync(string id, CancellationToken cancellation);

    Task<BatchInfo> AnnounceAsync(string id, bool isArriving, long? expected, CancellationToken cancellation);

    Task<BatchInfo> RerunBatchAsync(
        string id, string? name, TimeSpan? timeout, int? priority, string key, CancellationToken cancellation);

    Task<ClusterInfo> GetClusterAsync(CancellationToken cancellation);

    Task<UserInfo> AddUserAsync(string name, UserRole role, CancellationToken cancellation);

    Task<Listing<UserInfo>> ListUsersAsync(CancellationToken cancellation);

    Task RemoveUserAsync(string name, CancellationToken cancellation);
}
