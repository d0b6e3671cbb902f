using System.Diagnostics;
using Orleans.Concurrency;
using SatCluster.Grains.Common;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Grains.Storage;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Grains.Gateway;

/// <summary>
/// Answers from the store. The scheduler only adds live figures and promptness, so no call about a job needs it.
/// </summary>
[GrainType("satcluster.gateway"), StatelessWorker(1), Reentrant]
internal sealed class GatewayGrain(
    IJobStore store, Records records, NodeSettings settings, Intake intake, IGrainFactory grains)
    : Grain, IGatewayGrain, IIncomingGrainCallFilter
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan SchedulerPatience = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan FalseAlarmPause = TimeSpan.FromMilliseconds(50);

    private readonly DashboardQueries _queries = new(store, records, grains);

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

    public Task<string[]> Submit(Submission[] jobs) => Offer(intake.SubmitAsync(jobs));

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

    public async Task<Page<byte[]>> ReadOutput(string id, long after)
    {
        // The row is read first, so a job that had ended then has all its pieces now.
        JobView job = records.ViewOf((await Find([id]))[0]);
        if (job.Spec.Options.Kind != JobKind.List)
            throw new GatewayException(Refusal.NotFound, $"job {id} lists no models: it lacks kind=list");
        if (job.Status == JobStatus.Cancelled)
            throw new GatewayException(Refusal.Conflict, $"job {id} was cancelled, which deleted its models");

        var key = new PartKey(PartKind.Output, (int)(after >> 32), (int)after);
        if (after == 0 && await store.ListPartsAsync(id, PartKind.Output) is [var first, ..])
            key = first with { Index = 0 };
        if (await store.GetPartAsync(id, key) is { } piece)
            return new Page<byte[]>([piece], ((long)key.Series << 32) + key.Index + 1);

        return after == 0 || await store.GetPartAsync(id, key with { Index = key.Index - 1 }) is not null
            ? new Page<byte[]>([], job.HasEnded ? null : after)
            : throw new GatewayException(Refusal.Conflict, $"job {id} has started its list again");
    }

    public async Task<BatchView> CreateBatch(string name, string? idempotencyKey)
    {
        Arguments.CheckName(name, idempotencyKey);
        BatchView batch = await store.AddBatchAsync(Arguments.NewId("batch", idempotencyKey), name);
        _queries.Forget();
        return batch;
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

    public async Task<ClusterView> GetCluster() =>
        new(await GetSilos(), await store.CountJobsAsync(), settings.QueueLimit);

    public async Task<Overview> GetOverview(TimeSpan span, DateTimeOffset? after)
    {
        Arguments.Span(span);
        var cluster = new ClusterView(await GetSilos(), await _queries.CountJobsAsync(), settings.QueueLimit);
        IMonitorGrain monitor = GrainFactory.GetGrain<IMonitorGrain>(0);
        Task<SiloLoad[]> loads = monitor.GetLoads(Array.ConvertAll(cluster.Silos, silo => silo.Address));
        Task<LoadSample[]> history = monitor.GetHistory(span, after);
        return await ((Task)Task.WhenAll(loads, history)).WithinAsync(2 * SchedulerPatience)
            ? new Overview(cluster, await loads, await history)
            : throw new GatewayException(Refusal.Unavailable, "the history is moving to another silo");
    }

    public Task<Rows<BatchProgress>> BrowseBatches(long offset, int limit) =>
        _queries.BrowseBatchesAsync(offset, limit);

    public Task<BatchProgress> GetBatchProgress(string id) => _queries.GetProgressAsync(id);

    public Task<CactusPoint[]> GetCactus(string batch) => _queries.GetCactusAsync(batch);

    public async Task<Rows<JobView>> SearchJobs(JobSearch search)
    {
        Rows<StoredJob> found = await _queries.SearchAsync(search);
        return new Rows<JobView>(await ViewsOf(found.Items), found.Total);
    }

    public async Task<JobDetail> GetJobDetail(string id)
    {
        StoredJob job = (await Find([id]))[0];
        return new JobDetail((await ViewsOf([job]))[0], job.Formula, await _queries.GetStoryAsync(job));
    }

    public async Task<RerunStep> RerunBatch(string id, Rerun rerun, long after)
    {
        RerunStep step = await Offer(intake.RerunAsync(id, rerun, after));
        _queries.Forget();
        return step;
    }

    private static JobScope JobOf(string id) => new(Arguments.Id("job", id), IsBatch: false);

    private static JobScope BatchOf(string id) => new(Arguments.Id("batch", id), IsBatch: true);

    private async Task<SiloView[]> GetSilos() => await Scheduler.GetSilos().WithinAsync(2 * SchedulerPatience)
        ?? throw new GatewayException(Refusal.Unavailable, "the scheduler is moving to another silo");

    private async Task<T> Offer<T>(Task<T> queueing)
    {
        T result = await queueing;
        Scheduler.Submitted().Ignore();
        return result;
    }

    private async Task Announce(Task change)
    {
        await change;
        _queries.Forget();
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
            : job.Spec.Options.Kind != JobKind.Solve ? "it counts or lists"
            : $"its status is {job.Status.ToString().ToLowerInvariant()}";
        if (chunks == 0)
            throw new GatewayException(Refusal.NotFound, $"job {id} has no {name}: {reason}");

        return (index >= 0 && index < chunks ? await store.GetPartAsync(id, new PartKey(kind, 0, index)) : null)
            ?? throw new GatewayException(Refusal.NotFound, $"the {name} of job {id} has no chunk {index}");
    }
}
