using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;

namespace SatCluster.Grains.Interfaces.Gateway;

/// <summary>
/// A cluster as its users see it, over HTTP or as Orleans clients. It has no state, so any silo serves any call, and
/// every call may be repeated. A refusal is a <see cref="GatewayException"/>. <see cref="GatewayCalls"/> finds the
/// grain, and does what takes several calls.
/// </summary>
[Alias("satcluster.gateway")]
internal interface IGatewayGrain : IGrainWithIntegerKey
{
    /// <summary>The most jobs that one call may submit, name or list.</summary>
    const int MaxJobs = 1000;

    /// <summary>Whether the formula is stored in full, so that its upload can be skipped.</summary>
    [Alias("has-formula")]
    Task<bool> HasFormula(FormulaKey formula);

    [Alias("upload")]
    Task Upload(FormulaKey formula, int index, [Immutable] byte[] chunk);

    /// <summary>Stores the jobs, all or none, and returns their ids in order.</summary>
    [Alias("submit")]
    Task<string[]> Submit([Immutable] Submission[] jobs);

    /// <summary>The job, with live progress while it runs.</summary>
    [Alias("get-job")]
    Task<JobView> GetJob(string id);

    /// <summary>
    /// Those of the jobs that have ended, as soon as there is one. Empty after <paramref name="patience"/>, which is
    /// cut to 10 s.
    /// </summary>
    [Alias("wait")]
    Task<JobView[]> Wait([Immutable] string[] ids, TimeSpan patience);

    /// <summary>In order of submission.</summary>
    [Alias("list-jobs")]
    Task<Page<JobView>> ListJobs(JobFilter filter, long after, int limit);

    /// <summary>A job that has ended stays as it is.</summary>
    [Alias("cancel-job")]
    Task<JobView> CancelJob(string id);

    [Alias("prioritize-job")]
    Task<JobView> PrioritizeJob(string id, int priority);

    /// <summary>One of <see cref="JobView.ModelChunks"/>; see <see cref="GatewayCalls.GetModelAsync"/>.</summary>
    [Alias("read-model")]
    Task<byte[]> ReadModel(string id, int index);

    /// <summary>One of <see cref="JobView.ProofChunks"/>, which in order are the proof's file.</summary>
    [Alias("read-proof")]
    Task<byte[]> ReadProof(string id, int index);

    /// <summary>The next piece of a job's output, if it is stored yet. Pages go on until the job ends.</summary>
    [Alias("read-output")]
    Task<Page<byte[]>> ReadOutput(string id, long after);

    /// <summary>With the key of an earlier call, returns that batch.</summary>
    [Alias("create-batch")]
    Task<BatchView> CreateBatch(string name, string? idempotencyKey);

    [Alias("get-batch")]
    Task<BatchView> GetBatch(string id);

    /// <summary>In order of creation.</summary>
    [Alias("list-batches")]
    Task<Page<BatchView>> ListBatches(long after, int limit);

    /// <summary>Cancels its jobs that have not ended.</summary>
    [Alias("cancel-batch")]
    Task<BatchView> CancelBatch(string id);

    /// <summary>Sets the priority of its jobs that have not ended.</summary>
    [Alias("prioritize-batch")]
    Task<BatchView> PrioritizeBatch(string id, int priority);

    [Alias("get-cluster")]
    Task<ClusterView> GetCluster();

    /// <summary>
    /// The history has a sample a second for a <paramref name="span"/> of up to 10 minutes, one every 10 s up to 2
    /// hours, and one every 2 minutes up to a day. It holds only those later than <paramref name="after"/>.
    /// </summary>
    [Alias("get-overview")]
    Task<Overview> GetOverview(TimeSpan span, DateTimeOffset? after);

    /// <summary>The newest first. Like the next three, it repeats a costly answer for a few seconds.</summary>
    [Alias("browse-batches")]
    Task<Rows<BatchProgress>> BrowseBatches(long offset, int limit);

    [Alias("get-batch-progress")]
    Task<BatchProgress> GetBatchProgress(string id);

    /// <summary>Up to some hundred points, in order. Jobs within about 3% of each other share one.</summary>
    [Alias("get-cactus")]
    Task<CactusPoint[]> GetCactus(string batch);

    /// <summary>A running job is placed by the figures of its last checkpoint, and shows its live ones.</summary>
    [Alias("search-jobs")]
    Task<Rows<JobView>> SearchJobs(JobSearch search);

    /// <summary>Live while the job runs.</summary>
    [Alias("get-job-detail")]
    Task<JobDetail> GetJobDetail(string id);

    /// <summary>One step of <see cref="GatewayCalls.RerunAsync"/>. The first is after 0.</summary>
    [Alias("rerun-batch")]
    Task<RerunStep> RerunBatch(string id, Rerun rerun, long after);
}
