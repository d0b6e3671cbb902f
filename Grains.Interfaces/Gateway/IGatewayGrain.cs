using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Grains.Interfaces.People;
using SatCluster.Solver.Parallelism.Cubes;

namespace SatCluster.Grains.Interfaces.Gateway;

/// <summary>
/// A cluster as its users see it, over HTTP or as Orleans clients. It has no state, so any silo serves any call, and
/// every call may be repeated. A refusal is a <see cref="GatewayException"/>. <see cref="GatewayCalls"/> finds the
/// grain, and does what takes several calls.
/// </summary>
/// <remarks>
/// Every call is judged by its <see cref="Credential"/>. One that needs <see cref="Role.User"/> and names a job or a
/// batch is for its owner and for admins.
/// </remarks>
[Alias("satcluster.gateway")]
internal interface IGatewayGrain : IGrainWithIntegerKey
{
    /// <summary>The most jobs that one call may submit, name or list.</summary>
    const int MaxJobs = 1000;

    /// <summary>Whether the formula is stored in full, so that its upload can be skipped.</summary>
    [Alias("has-formula"), Needs(Role.User)]
    Task<bool> HasFormula(FormulaKey formula);

    [Alias("upload"), Needs(Role.User)]
    Task Upload(FormulaKey formula, int index, [Immutable] byte[] chunk);

    /// <summary>Stores the jobs, all or none, and returns their ids in order.</summary>
    [Alias("submit"), Needs(Role.User)]
    Task<string[]> Submit([Immutable] Submission[] jobs);

    /// <summary>The job, with live progress while it runs.</summary>
    [Alias("get-job"), Needs(Role.Viewer)]
    Task<JobView> GetJob(string id);

    /// <summary>
    /// Those of the jobs that have ended, as soon as there is one. Empty after <paramref name="patience"/>, which is
    /// cut to 10 s.
    /// </summary>
    [Alias("wait"), Needs(Role.Viewer)]
    Task<JobView[]> Wait([Immutable] string[] ids, TimeSpan patience, WaitFor also = WaitFor.None);

    /// <summary>In order of submission.</summary>
    [Alias("list-jobs"), Needs(Role.Viewer)]
    Task<Page<JobView>> ListJobs(JobFilter filter, long after, int limit);

    /// <summary>A job that has ended stays as it is.</summary>
    [Alias("cancel-job"), Needs(Role.User)]
    Task<JobView> CancelJob(string id);

    /// <summary>A running job first stores a checkpoint, for which this waits a few seconds.</summary>
    [Alias("pause-job"), Needs(Role.User)]
    Task<JobView> PauseJob(string id);

    /// <summary>Queues a paused or unknown job again, with its id and all that it has kept.</summary>
    [Alias("resume-job"), Needs(Role.User)]
    Task<JobView> ResumeJob(string id, Resume how);

    /// <summary>Whatever its status.</summary>
    [Alias("delete-job"), Needs(Role.User)]
    Task DeleteJob(string id);

    [Alias("prioritize-job"), Needs(Role.User)]
    Task<JobView> PrioritizeJob(string id, int priority);

    /// <summary>One of <see cref="JobView.ModelChunks"/>; see <see cref="GatewayCalls.GetModelAsync"/>.</summary>
    [Alias("read-model"), Needs(Role.User)]
    Task<byte[]> ReadModel(string id, int index);

    /// <summary>One of <see cref="JobView.ProofChunks"/>, which in order are the proof's file.</summary>
    [Alias("read-proof"), Needs(Role.User)]
    Task<byte[]> ReadProof(string id, int index);

    /// <summary>The next piece of a job's output, if it is stored yet. Pages go on until the job ends.</summary>
    [Alias("read-output"), Needs(Role.User)]
    Task<Page<byte[]>> ReadOutput(string id, long after);

    /// <summary>As <see cref="ReadOutput"/>, for a job with <see cref="JobSpec.LogsCubes"/>.</summary>
    [Alias("read-cube-log"), Needs(Role.User)]
    Task<Page<CubeRecord>> ReadCubeLog(string id, long after);

    /// <summary>Null if there is none yet; see <see cref="CubeCalls.GetOpenCubesAsync"/>.</summary>
    [Alias("read-checkpoint"), Needs(Role.User)]
    Task<byte[]?> ReadCheckpoint(string id);

    /// <summary>One of <see cref="FormulaKey.Chunks"/>.</summary>
    [Alias("read-formula"), Needs(Role.User)]
    Task<byte[]> ReadFormula(string id, int index);

    /// <summary>The one job or batch that has this id, this name, or an id that starts so.</summary>
    [Alias("resolve"), Needs(Role.Viewer)]
    Task<Named> Resolve(string text, Sought among);

    /// <summary>With the key of an earlier call, returns that batch.</summary>
    [Alias("create-batch"), Needs(Role.User)]
    Task<BatchView> CreateBatch(string name, string? idempotencyKey);

    [Alias("get-batch"), Needs(Role.Viewer)]
    Task<BatchView> GetBatch(string id);

    /// <summary>In order of creation.</summary>
    [Alias("list-batches"), Needs(Role.Viewer)]
    Task<Page<BatchView>> ListBatches(long after, int limit, BatchFilter? filter = null);

    /// <summary>Cancels its jobs that have not ended, and refuses further ones.</summary>
    [Alias("cancel-batch"), Needs(Role.User)]
    Task<BatchView> CancelBatch(string id);

    /// <summary>Pauses its queued and running jobs, and those that are yet to come.</summary>
    [Alias("pause-batch"), Needs(Role.User)]
    Task<BatchView> PauseBatch(string id);

    /// <summary>Resumes its paused jobs; and its unknown ones, if there is a timeout or nothing is paused.</summary>
    [Alias("resume-batch"), Needs(Role.User)]
    Task<BatchView> ResumeBatch(string id, Resume how);

    /// <summary>With its jobs, but not its reruns.</summary>
    [Alias("delete-batch"), Needs(Role.User)]
    Task DeleteBatch(string id);

    /// <summary>
    /// From its sender: how many jobs it has found. That more are to come is believed for two minutes.
    /// </summary>
    [Alias("expect-jobs"), Needs(Role.User)]
    Task<BatchView> ExpectJobs(string id, long expected, bool isArriving);

    /// <summary>Sets the priority of its jobs that have not ended.</summary>
    [Alias("prioritize-batch"), Needs(Role.User)]
    Task<BatchView> PrioritizeBatch(string id, int priority);

    [Alias("get-cluster"), Needs(Role.Viewer)]
    Task<ClusterView> GetCluster();

    /// <summary>
    /// The history has a sample a second for a <paramref name="span"/> of up to 10 minutes, one every 10 s up to 2
    /// hours, and one every 2 minutes up to a day. It holds only those later than <paramref name="after"/>.
    /// </summary>
    [Alias("get-overview"), Needs(Role.Viewer)]
    Task<Overview> GetOverview(TimeSpan span, DateTimeOffset? after);

    /// <summary>The newest first. Like the next three, it repeats a costly answer for a few seconds.</summary>
    [Alias("browse-batches"), Needs(Role.Viewer)]
    Task<Rows<BatchProgress>> BrowseBatches(long offset, int limit);

    [Alias("get-batch-progress"), Needs(Role.Viewer)]
    Task<BatchProgress> GetBatchProgress(string id);

    /// <summary>Up to some hundred points, in order. Jobs within about 3% of each other share one.</summary>
    [Alias("get-cactus"), Needs(Role.Viewer)]
    Task<CactusPoint[]> GetCactus(string batch);

    /// <summary>A running job is placed by the figures of its last checkpoint, and shows its live ones.</summary>
    [Alias("search-jobs"), Needs(Role.Viewer)]
    Task<Rows<JobView>> SearchJobs(JobSearch search);

    /// <summary>Live while the job runs.</summary>
    [Alias("get-job-detail"), Needs(Role.Viewer)]
    Task<JobDetail> GetJobDetail(string id);

    /// <summary>One step of <see cref="GatewayCalls.RerunAsync"/>. The first is after 0.</summary>
    [Alias("rerun-batch"), Needs(Role.User)]
    Task<RerunStep> RerunBatch(string id, Rerun rerun, long after);

    [Alias("who-am-i"), Needs(Role.Viewer)]
    Task<Caller> WhoAmI();

    /// <summary>For a token, and not for another session: a secret that stands for it for some hours.</summary>
    [Alias("open-session"), Needs(Role.Viewer)]
    Task<string> OpenSession();

    /// <summary>Ends the session that the call shows, if it shows one.</summary>
    [Alias("close-session"), Needs(Role.Viewer)]
    Task CloseSession();

    /// <summary>
    /// Returns the user's token, of which only a hash is kept. So this call alone cannot be repeated.
    /// </summary>
    [Alias("add-user"), Needs(Role.Admin)]
    Task<string> AddUser(string name, Role role);

    [Alias("list-users"), Needs(Role.Admin)]
    Task<UserView[]> ListUsers();

    /// <summary>Revokes its token and its sessions. Its jobs stay, and a later user of that name owns them.</summary>
    [Alias("remove-user"), Needs(Role.Admin)]
    Task RemoveUser(string name);
}
