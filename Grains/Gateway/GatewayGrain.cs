using System.Diagnostics;
using Orleans.Concurrency;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Grains.Nodes;
using SatCluster.Grains.Regions;
using SatCluster.Grains.Storage;

namespace SatCluster.Grains.Gateway;

/// <summary>
/// Answers from the store. The scheduler only adds live figures and promptness, so no call about a job needs it.
/// </summary>
[GrainType("satcluster.gateway"), StatelessWorker(1), Reentrant]
internal sealed class GatewayGrain(IJobStore store, Records records, NodeSettings settings, RegionRelay regions)
    : Grain, IGatewayGrain, IIncomingGrainCallFilter
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan SchedulerPatience = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan FalseAlarmPause = TimeSpan.FromMilliseconds(50);

    private ISchedulerGrain Scheduler => GrainFactory.GetGrain<ISchedulerGrain>(0);

    public async Task Invoke(IIncomingGrainCallContext context)
    {
        try
        {
            await context.Invoke();
        }
        catch (StoreUnavailableException exception)
        {
            throw new GatewayException(Refusal.Unavailable, exception.Message);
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

    public async Task<string[]> Submit(Submission[] jobs)
    {
        Arguments.Count(jobs.Length);
        NewJob[] asked = Array.ConvertAll(jobs, ToNewJob);
        IReadOnlyList<StoredJob> stored = await store.AddJobsAsync(asked, settings.QueueLimit);
        Scheduler.Submitted().Ignore();
        return asked.Zip(stored).All(pair => IsSame(pair.First, pair.Second))
            ? Array.ConvertAll(asked, job => job.Id)
            : throw new GatewayException(Refusal.Conflict, "the idempotency key belongs to a different submission");
    }

    public async Task<JobView> GetJob(string id) => (await ViewsOf(await Find([id])))[0];

    public async Task<JobView[]> Wait(string[] ids, TimeSpan patience)
    {
        long start = Stopwatch.GetTimestamp();
        for (int round = 0; ; round++)
        {
            JobView[] ended = [.. (await Find(ids)).Where(job => job.Status >= JobStatus.Sat).Select(records.ViewOf)];
            TimeSpan left = (patience < LongestWait ? patience : LongestWait) - Stopwatch.GetElapsedTime(start);
            if (ended.Length > 0 || left <= TimeSpan.Zero)
                return ended;

            if (round > 0)
                await Task.Delay(FalseAlarmPause);
            await Scheduler.WaitForEnd(ids).WithinAsync(left < SchedulerPatience ? left : SchedulerPatience);
        }
    }

    public async Task<Page<JobView>> ListJobs(JobFilter filter, long after, int limit)
    {
        if (filter.Batch is { } batch)
            Arguments.Id("batch", batch);
        Page<StoredJob> page = await store.ListJobsAsync(filter, after, Arguments.Count(limit));
        if (page.Items.Length == 0 && filter.Batch is not null)
            await GetBatch(filter.Batch);
        return new Page<JobView>(await ViewsOf(page.Items), page.Next);
    }

    public async Task<JobView> CancelJob(string id)
    {
        await Announce(store.CancelAsync(JobOf(id)));
        return await GetJob(id);
    }

    public async Task<JobView> PrioritizeJob(string id, int priority)
    {
        await Announce(store.PrioritizeAsync(JobOf(id), priority));
        return await GetJob(id);
    }

    public Task<byte[]> ReadModel(string id, int index) => Read(id, PartKind.Model, index);

    public Task<byte[]> ReadProof(string id, int index) => Read(id, PartKind.Proof, index);

    public Task<BatchView> CreateBatch(string name, string? idempotencyKey)
    {
        Arguments.CheckName(name, idempotencyKey);
        return store.AddBatchAsync(Arguments.NewId("batch", idempotencyKey), name);
    }

    public async Task<BatchView> GetBatch(string id) =>
        await store.GetBatchAsync(Arguments.Id("batch", id)) ?? throw Arguments.NotFound("batch", id);

    public Task<Page<BatchView>> ListBatches(long after, int limit) =>
        store.ListBatchesAsync(after, Arguments.Count(limit));

    public async Task<BatchView> CancelBatch(string id)
    {
        await Announce(store.CancelAsync(BatchOf(id)));
        return await GetBatch(id);
    }

    public async Task<BatchView> PrioritizeBatch(string id, int priority)
    {
        await Announce(store.PrioritizeAsync(BatchOf(id), priority));
        return await GetBatch(id);
    }

    public async Task<ClusterView> GetCluster() => new(
        await Scheduler.GetSilos().WithinAsync(2 * SchedulerPatience)
            ?? throw new GatewayException(Refusal.Unavailable, "the scheduler is moving to another silo"),
        await store.CountJobsAsync(),
        settings.QueueLimit);

    public Task<byte[]> ExchangeRegions(string silo, byte[] request) => regions.ExchangeAsync(silo, request);

    private static JobScope JobOf(string id) => new(Arguments.Id("job", id), IsBatch: false);

    private static JobScope BatchOf(string id) => new(Arguments.Id("batch", id), IsBatch: true);

    private static bool IsSame(NewJob asked, StoredJob stored) =>
        asked.Formula.Hash == stored.Formula.Hash && asked.Batch == stored.Batch && asked.Name == stored.Name
        && asked.Request.AsSpan().SequenceEqual(stored.Request);

    private NewJob ToNewJob(Submission job)
    {
        Arguments.Check(job);
        JobSpec spec = job.Spec;

        // The rest of the spec has columns of its own.
        byte[] request = records.Write(spec with { Name = "", Batch = null, Priority = 0, IdempotencyKey = null });
        string id = Arguments.NewId("job", spec.IdempotencyKey);
        return new NewJob(id, spec.Name, spec.Batch, spec.Priority, job.Formula, request, job.Content);
    }

    private async Task Announce(Task change)
    {
        await change;
        Scheduler.Changed().Ignore();
    }

    private async Task<IReadOnlyList<StoredJob>> Find(string[] ids)
    {
        Arguments.Count(ids.Length);
        string[] distinct = [.. ids.Select(id => Arguments.Id("job", id)).Distinct()];
        IReadOnlyList<StoredJob> jobs = await store.GetJobsAsync(distinct);
        return jobs.Count == distinct.Length
            ? jobs
            : throw Arguments.NotFound("job", distinct.Except(jobs.Select(job => job.Id)).First());
    }

    private async Task<JobView[]> ViewsOf(IReadOnlyList<StoredJob> jobs)
    {
        string[] running = [.. jobs.Where(job => job.Status == JobStatus.Running).Select(job => job.Id)];
        LiveJob[]? live = running.Length == 0 ? null : await Scheduler.GetLive(running).WithinAsync(SchedulerPatience);
        return [.. jobs.Select(records.ViewOf).Select(view => live?.FirstOrDefault(job => job.Id == view.Id) is { } job
            ? view with { Progress = job.Progress, Workers = job.Workers }
            : view)];
    }

    private async Task<byte[]> Read(string id, PartKind kind, int index)
    {
        // Until a job has ended, a part may be that of a run that failed.
        JobView job = records.ViewOf((await Find([id]))[0]);
        (string name, int chunks) = kind == PartKind.Model ? ("model", job.ModelChunks) : ("proof", job.ProofChunks);
        string reason = kind == PartKind.Proof && !job.Spec.Proof
            ? "it did not ask for one"
            : $"its status is {job.Status.ToString().ToLowerInvariant()}";
        if (chunks == 0)
            throw new GatewayException(Refusal.NotFound, $"job {id} has no {name}: {reason}");

        return (index >= 0 && index < chunks ? await store.GetPartAsync(id, new PartKey(kind, 0, index)) : null)
            ?? throw new GatewayException(Refusal.NotFound, $"the {name} of job {id} has no chunk {index}");
    }
}
