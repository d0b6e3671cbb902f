using System.Collections.Frozen;
using System.Reflection;
using Orleans.Concurrency;
using SatCluster.Grains.Common;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Grains.Interfaces.People;
using SatCluster.Grains.Storage;
using SatCluster.Solver.Parallelism.Cubes;

namespace SatCluster.Grains.Gateway;

/// <summary>
/// Answers from the store. The scheduler only adds live figures and promptness, so no call about a job needs it.
/// </summary>
[GrainType("satcluster.gateway"), StatelessWorker(1), Reentrant]
internal sealed class GatewayGrain(
    IJobStore store,
    NodeSettings settings,
    Doorkeeper doorkeeper,
    Intake intake,
    Lookup lookup,
    Controls controls,
    Deliveries deliveries,
    DashboardQueries queries) : SoleGrain, IGatewayGrain, IIncomingGrainCallFilter
{
    private static readonly FrozenDictionary<string, Role> LeastRoles = typeof(IGatewayGrain).GetMethods()
        .ToFrozenDictionary(call => call.Name, call => call.GetCustomAttribute<NeedsAttribute>()?.Role ?? Role.Admin);

    private static readonly AsyncLocal<(Caller Caller, string Secret)> Call = new();

    private static Caller Caller => Call.Value.Caller;

    public async Task Invoke(IIncomingGrainCallContext context)
    {
        try
        {
            string? shown = Credential.Shown;
            Credential.Withhold();
            Call.Value = (shown is null ? Caller.Admin : await doorkeeper.IdentifyAsync(shown), shown ?? "");
            Arguments.CheckRole(Caller, LeastRoles.GetValueOrDefault(context.MethodName, Role.Admin));
            await context.Invoke();
        }
        catch (StoreUnavailableException exception)
        {
            Refusal refusal = exception is StoreFullException ? Refusal.StoreFull : Refusal.Unavailable;
            throw new GatewayException(refusal, exception.Message);
        }
        catch (DamagedPartException exception)
        {
            throw new GatewayException(Refusal.Conflict, $"{exception.Message}: submit the job again");
        }
    }

    public Task<bool> HasFormula(FormulaKey formula)
    {
        Arguments.Check(formula);
        return store.HasFormulaAsync(formula);
    }

    public Task Upload(FormulaKey formula, int index, byte[] chunk)
    {
        Arguments.Check(formula, index, chunk);
        return store.PutFormulaChunkAsync(formula.Hash, index, chunk);
    }

    public Task<string[]> Submit(Submission[] jobs) => Offer(intake.SubmitAsync(Caller, jobs));

    public Task<JobView> GetJob(string id) => lookup.ViewAsync(id);

    public Task<JobView[]> Wait(string[] ids, TimeSpan patience, WaitFor also) => lookup.WaitAsync(ids, patience, also);

    public async Task<Page<JobView>> ListJobs(JobFilter filter, long after, int limit)
    {
        Arguments.Check(filter);
        Page<StoredJob> page = await store.ListJobsAsync(filter, after, Arguments.Count(limit));
        if (page.Items.Length == 0 && filter.Batch is not null)
            await GetBatch(filter.Batch);
        return new Page<JobView>(await lookup.ViewsAsync(page.Items), page.Next);
    }

    public Task<JobView> CancelJob(string id) => JobAfter(id, controls.CancelAsync(Caller, JobOf(id)));

    public Task<JobView> PauseJob(string id) => JobAfter(id, controls.PauseAsync(Caller, JobOf(id)));

    public Task<JobView> ResumeJob(string id, Resume how) => JobAfter(id, controls.ResumeAsync(Caller, JobOf(id), how));

    public Task DeleteJob(string id) => controls.DeleteAsync(Caller, JobOf(id));

    public Task<JobView> PrioritizeJob(string id, int priority) =>
        JobAfter(id, controls.PrioritizeAsync(Caller, JobOf(id), priority));

    public async Task<byte[]> ReadModel(string id, int index) =>
        await deliveries.ReadResultAsync(await OwnJob(id), PartKind.Model, index);

    public async Task<byte[]> ReadProof(string id, int index) =>
        await deliveries.ReadResultAsync(await OwnJob(id), PartKind.Proof, index);

    public async Task<Page<byte[]>> ReadOutput(string id, long after) =>
        await deliveries.ReadOutputAsync(await OwnJob(id), after);

    public async Task<Page<CubeRecord>> ReadCubeLog(string id, long after) =>
        await deliveries.ReadCubeLogAsync(await OwnJob(id), after);

    public async Task<byte[]?> ReadCheckpoint(string id) => await deliveries.ReadCheckpointAsync(await OwnJob(id));

    public async Task<byte[]> ReadFormula(string id, int index) =>
        await deliveries.ReadFormulaAsync(await OwnJob(id), index);

    public Task<Named> Resolve(string text, Sought among) => lookup.ResolveAsync(text, among);

    public async Task<BatchView> CreateBatch(string name, string? idempotencyKey)
    {
        Arguments.CheckName(name, idempotencyKey);
        string id = Arguments.NewId("batch", idempotencyKey, Caller.Name);
        BatchView batch = await store.AddBatchAsync(id, name, Caller.Name);
        queries.Forget();
        return batch;
    }

    public Task<BatchView> GetBatch(string id) => lookup.BatchAsync(id);

    public Task<Page<BatchView>> ListBatches(long after, int limit, BatchFilter? filter)
    {
        Arguments.CheckName(filter is null ? "" : filter.Name, idempotencyKey: null);
        return store.ListBatchesAsync(after, Arguments.Count(limit), filter);
    }

    public Task<BatchView> CancelBatch(string id) => BatchAfter(id, controls.CancelAsync(Caller, BatchOf(id)));

    public Task<BatchView> PauseBatch(string id) => BatchAfter(id, controls.PauseAsync(Caller, BatchOf(id)));

    public Task<BatchView> ResumeBatch(string id, Resume how) =>
        BatchAfter(id, controls.ResumeAsync(Caller, BatchOf(id), how));

    public Task DeleteBatch(string id) => controls.DeleteAsync(Caller, BatchOf(id));

    public async Task<BatchView> ExpectJobs(string id, long expected, bool isArriving)
    {
        await lookup.OwnBatchAsync(Caller, id);
        return await BatchAfter(id, store.ExpectJobsAsync(id, Arguments.Expected(expected), isArriving));
    }

    public Task<BatchView> PrioritizeBatch(string id, int priority) =>
        BatchAfter(id, controls.PrioritizeAsync(Caller, BatchOf(id), priority));

    public async Task<ClusterView> GetCluster() =>
        new(await GetSilos(), await store.CountJobsAsync(), settings.QueueLimit);

    public async Task<Overview> GetOverview(TimeSpan span, DateTimeOffset? after)
    {
        Arguments.Span(span);
        var cluster = new ClusterView(await GetSilos(), await queries.CountJobsAsync(), settings.QueueLimit);
        IMonitorGrain monitor = GrainFactory.GetGrain<IMonitorGrain>(0);
        Task<SiloLoad[]> loads = monitor.GetLoads(Array.ConvertAll(cluster.Silos, silo => silo.Address));
        Task<LoadSample[]> history = monitor.GetHistory(span, after);
        return await ((Task)Task.WhenAll(loads, history)).WithinAsync(2 * Lookup.SchedulerPatience)
            ? new Overview(cluster, await loads, await history)
            : throw new GatewayException(Refusal.Unavailable, "the history is moving to another silo");
    }

    public Task<Rows<BatchProgress>> BrowseBatches(long offset, int limit) =>
        queries.BrowseBatchesAsync(offset, limit);

    public Task<BatchProgress> GetBatchProgress(string id) => queries.GetProgressAsync(id);

    public Task<CactusPoint[]> GetCactus(string batch) => queries.GetCactusAsync(batch);

    public async Task<Rows<JobView>> SearchJobs(JobSearch search)
    {
        Rows<StoredJob> found = await queries.SearchAsync(search);
        return new Rows<JobView>(await lookup.ViewsAsync(found.Items), found.Total);
    }

    public async Task<JobDetail> GetJobDetail(string id)
    {
        StoredJob job = await lookup.JobAsync(id);
        FormulaKey formula = Caller.Owns(job.User) ? job.Formula : job.Formula with { Hash = "" };
        return new JobDetail((await lookup.ViewsAsync([job]))[0], formula, await queries.GetStoryAsync(job));
    }

    public async Task<RerunStep> RerunBatch(string id, Rerun rerun, long after)
    {
        RerunStep step = await Offer(intake.RerunAsync(Caller, id, rerun, after));
        queries.Forget();
        return step;
    }

    public Task<Caller> WhoAmI() => Task.FromResult(Caller);

    public Task<string> OpenSession() => doorkeeper.OpenSessionAsync(Caller, Call.Value.Secret);

    public Task CloseSession() => doorkeeper.CloseSessionAsync(Call.Value.Secret);

    public Task<string> AddUser(string name, Role role) => doorkeeper.AddUserAsync(name, role);

    public async Task<UserView[]> ListUsers() => [.. (await store.Users.ListAsync()).Select(each => each.User)];

    public Task RemoveUser(string name) => doorkeeper.RemoveUserAsync(name);

    private static JobScope JobOf(string id) => new(id, IsBatch: false);

    private static JobScope BatchOf(string id) => new(id, IsBatch: true);

    private Task<StoredJob> OwnJob(string id) => lookup.OwnJobAsync(Caller, id);

    private async Task<JobView> JobAfter(string id, Task change)
    {
        await change;
        return await GetJob(id);
    }

    private async Task<BatchView> BatchAfter(string id, Task change)
    {
        await change;
        return await GetBatch(id);
    }

    private async Task<SiloView[]> GetSilos() =>
        await lookup.Scheduler.GetSilos().WithinAsync(2 * Lookup.SchedulerPatience)
        ?? throw new GatewayException(Refusal.Unavailable, "the scheduler is moving to another silo");

    private async Task<T> Offer<T>(Task<T> queueing)
    {
        T result = await queueing;
        lookup.Scheduler.Submitted().Ignore();
        return result;
    }
}
