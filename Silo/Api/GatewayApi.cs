using System.Net;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Grains.Interfaces.People;
using SatCluster.Remote;
using SatCluster.Remote.Wire;
using SatCluster.Solver.Enumeration;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Silo.Api;

/// <summary>The API in terms of the gateway grain. The HTTP routes and <c>orleans://</c> clients share it.</summary>
/// <param name="source">Where the gateway is.</param>
/// <param name="limits">The most that a formula may be.</param>
/// <param name="memory">The silo's, which bounds the reading of formulas.</param>
internal sealed class GatewayApi(IGatewaySource source, ReadOptions limits, long memory = long.MaxValue) : IClusterApi
{
    private const int ModelsAtOnce = 32;
    private const int ModelVariablesPerAnswer = 1 << 20;

    private readonly ReadingRoom _room = ReadingRoom.Beside(memory);

    public Task<Receipt> SubmitAsync(
        FormulaSource formula, JobOptions options, string? key, CancellationToken cancellation) => source.CallAsync(
        gateway => SubmitterOf(gateway, options, key, cancellation).SubmitAsync(formula), cancellation);

    public Task<IReadOnlyList<Receipt>> AddAsync(
        string batch,
        IReadOnlyList<FormulaSource> formulas,
        JobOptions options,
        string? key,
        CancellationToken cancellation) => AddAsync(batch, formulas.ToAsyncEnumerable(), options, key, cancellation);

    public Task<IReadOnlyList<Receipt>> AddAsync(
        string batch,
        IAsyncEnumerable<FormulaSource> formulas,
        JobOptions options,
        string? key,
        CancellationToken cancellation) => source.OnBatchAsync(
        batch, (gateway, id) => SubmitterOf(gateway, options, key, cancellation).AddAsync(id, formulas), cancellation);

    public Task<StartedBatch> StartBatchAsync(
        string name,
        IAsyncEnumerable<FormulaSource> formulas,
        JobOptions options,
        string key,
        CancellationToken cancellation) => source.CallAsync(
        gateway => SubmitterOf(gateway, options, key, cancellation).StartBatchAsync(name, formulas), cancellation);

    public async Task<Found> FindAsync(string text, CancellationToken cancellation)
    {
        try
        {
            Named named = await source.CallAsync(gateway => gateway.Resolve(text, Sought.Either), cancellation);
            return new Found(named.Id, named.IsBatch);
        }
        catch (ClusterException refusal) when (refusal.StatusCode == HttpStatusCode.NotFound)
        {
            throw new ClusterException(HttpStatusCode.NotFound, $"there is no job or batch '{text}'", refusal);
        }
    }

    public Task<JobRow> GetJobAsync(string id, CancellationToken cancellation) =>
        JobAsync(id, (gateway, job) => gateway.GetJob(job), cancellation);

    public Task<Model> GetModelAsync(string id, CancellationToken cancellation) => source.OnJobAsync(
        id, async (gateway, job) => await gateway.GetModelAsync(await gateway.GetJob(job), cancellation), cancellation);

    public Task<IReadOnlyList<JobRow>> WaitAsync(WaitRequest request, CancellationToken cancellation) =>
        source.CallAsync(
            async gateway =>
            {
                string[] ids = [.. request.Ids ?? []];
                for (int index = 0; index < Math.Min(ids.Length, IClusterApi.MaxJobs); index++)
                    ids[index] = await gateway.IdOfAsync(ids[index], Sought.Job);
                JobView[] ended =
                    await gateway.Wait(ids, Checks.Wait(request.Seconds), request.Deleted ? WaitFor.Deleted : default);
                return request.Models
                    ? await WithModelsAsync(gateway, ended, cancellation)
                    : Array.ConvertAll(ended, job => job.ToRow());
            },
            cancellation);

    public Task<Listing<JobRow>> ListJobsAsync(
        ListFilter filter, string? after, int limit, CancellationToken cancellation) => source.CallAsync(
        async gateway =>
        {
            string? batch = filter.Batch is null ? null : await gateway.IdOfAsync(filter.Batch, Sought.Batch);
            var jobs = new JobFilter(batch, (JobStatus?)filter.State)
            {
                Latest = filter.Latest,
                Loose = filter.Loose,
                Owner = filter.Owner,
                Name = filter.Name ?? "",
                Since = filter.Since,
                Until = filter.Until,
            };
            return (await gateway.ListJobs(jobs, Checks.Cursor(after), limit)).ToListing(job => job.ToRow());
        },
        cancellation);

    public Task<JobRow> CancelJobAsync(string id, CancellationToken cancellation) =>
        JobAsync(id, (gateway, job) => gateway.CancelJob(job), cancellation);

    public Task<JobRow> PrioritizeJobAsync(string id, int priority, CancellationToken cancellation) =>
        JobAsync(id, (gateway, job) => gateway.PrioritizeJob(job, priority), cancellation);

    public Task<JobRow> PauseJobAsync(string id, CancellationToken cancellation) =>
        JobAsync(id, (gateway, job) => gateway.PauseJob(job), cancellation);

    public Task<JobRow> ResumeJobAsync(string id, ResumeOptions limits, CancellationToken cancellation) =>
        JobAsync(id, (gateway, job) => gateway.ResumeJob(job, ResumeOf(limits)), cancellation);

    public Task DeleteJobAsync(string id, CancellationToken cancellation) =>
        source.DoAsync(async gateway => await gateway.DeleteJob(await gateway.IdOfAsync(id, Sought.Job)), cancellation);

    public Task ReadAsync(
        string id, JobFile file, Func<ReadOnlyMemory<byte>, ValueTask> take, CancellationToken cancellation) =>
        new JobFiles(source, _room, take, cancellation).ReadAsync(id, file);

    public async Task<ModelPage> ReadModelsAsync(string id, string? after, CancellationToken cancellation)
    {
        Page<byte[]> page =
            await source.OnJobAsync(id, (gateway, job) => gateway.ReadOutput(job, Checks.Cursor(after)), cancellation);
        Listing<ListedModels> pieces = page.ToListing(ListedModels.Unpack);
        return pieces.Items is [var piece]
            ? new ModelPage(piece.Variables, [.. piece.Digits()], pieces.Next)
            : new ModelPage([], [], pieces.Next);
    }

    public async Task<BatchInfo> CreateBatchAsync(string name, string? key, CancellationToken cancellation) =>
        (await source.CallAsync(gateway => gateway.CreateBatch(name, key), cancellation)).ToInfo();

    public Task<BatchInfo> GetBatchAsync(string id, CancellationToken cancellation) =>
        BatchAsync(id, (gateway, batch) => gateway.GetBatch(batch), cancellation);

    public async Task<Listing<BatchInfo>> ListBatchesAsync(
        ListFilter filter, string? after, int limit, CancellationToken cancellation)
    {
        var batches = new BatchFilter
        {
            Owner = filter.Owner,
            Name = filter.Name ?? "",
            Since = filter.Since,
            Until = filter.Until,
        };
        Page<BatchView> page =
            await source.CallAsync(gateway => gateway.ListBatches(Checks.Cursor(after), limit, batches), cancellation);
        return page.ToListing(batch => batch.ToInfo());
    }

    public Task<BatchInfo> CancelBatchAsync(string id, CancellationToken cancellation) =>
        BatchAsync(id, (gateway, batch) => gateway.CancelBatch(batch), cancellation);

    public Task<BatchInfo> PrioritizeBatchAsync(string id, int priority, CancellationToken cancellation) =>
        BatchAsync(id, (gateway, batch) => gateway.PrioritizeBatch(batch, priority), cancellation);

    public Task<BatchInfo> PauseBatchAsync(string id, CancellationToken cancellation) =>
        BatchAsync(id, (gateway, batch) => gateway.PauseBatch(batch), cancellation);

    public Task<BatchInfo> ResumeBatchAsync(string id, ResumeOptions limits, CancellationToken cancellation) =>
        BatchAsync(id, (gateway, batch) => gateway.ResumeBatch(batch, ResumeOf(limits)), cancellation);

    public Task DeleteBatchAsync(string id, CancellationToken cancellation) => source.DoAsync(
        async gateway => await gateway.DeleteBatch(await gateway.IdOfAsync(id, Sought.Batch)), cancellation);

    public Task<BatchInfo> AnnounceAsync(string id, bool isArriving, long? expected, CancellationToken cancellation) =>
        BatchAsync(id, (gateway, batch) => gateway.ExpectJobs(batch, expected ?? 0, isArriving), cancellation);

    public Task<BatchInfo> RerunBatchAsync(
        string id, string? name, TimeSpan? timeout, int? priority, string key, CancellationToken cancellation) =>
        BatchAsync(
            id,
            async (gateway, batch) =>
            {
                name ??= $"{(await gateway.GetBatch(batch)).Name} (rerun)";
                var rerun = new Rerun(name, key) { Timeout = timeout, Priority = priority };
                return await gateway.RerunAsync(batch, rerun, cancellation);
            },
            cancellation);

    public async Task<ClusterInfo> GetClusterAsync(CancellationToken cancellation) =>
        (await source.CallAsync(gateway => gateway.GetCluster(), cancellation)).ToInfo();

    public async Task<UserInfo> AddUserAsync(string name, UserRole role, CancellationToken cancellation) => new()
    {
        Token = await source.CallAsync(gateway => gateway.AddUser(name, (Role)role), cancellation),
        Name = name,
        Role = role,
        Created = DateTimeOffset.UtcNow,
    };

    public async Task<Listing<UserInfo>> ListUsersAsync(CancellationToken cancellation) =>
        new(Array.ConvertAll(await source.CallAsync(gateway => gateway.ListUsers(), cancellation), Views.ToInfo));

    public Task RemoveUserAsync(string name, CancellationToken cancellation) =>
        source.DoAsync(gateway => gateway.RemoveUser(name), cancellation);

    public void Dispose()
    {
        source.Dispose();
        _room.Dispose();
    }

    private static Resume ResumeOf(ResumeOptions limits) =>
        new() { Timeout = limits.Timeout, DiskQuota = (long?)limits.DiskQuotaMegabytes << 20 };

    /// <summary>Stops early if the models are large; the caller asks again for the rest.</summary>
    private static async Task<IReadOnlyList<JobRow>> WithModelsAsync(
        IGatewayGrain gateway, JobView[] ended, CancellationToken cancellation)
    {
        List<JobRow> rows = [];
        long variables = 0;
        foreach (JobView[] jobs in ended.Chunk(ended.Any(job => job.ModelChunks > 1) ? 1 : ModelsAtOnce))
        {
            JobRow[] group = await Task.WhenAll(jobs.Select(async job =>
                job.ToRow(job.ModelChunks > 0 ? await gateway.GetModelAsync(job, cancellation) : null)));
            rows.AddRange(group);
            variables += group.Sum(row => (long?)row.Model?.Count) ?? 0;
            if (variables > ModelVariablesPerAnswer)
                break;
        }

        return rows;
    }

    private Submitter SubmitterOf(
        IGatewayGrain gateway, JobOptions options, string? key, CancellationToken cancellation) =>
        new(gateway, new FormulaIntake(_room), JobTerms.From(options, limits), key, cancellation);

    private async Task<JobRow> JobAsync(
        string text, Func<IGatewayGrain, string, Task<JobView>> call, CancellationToken cancellation) =>
        (await source.OnJobAsync(text, call, cancellation)).ToRow();

    private async Task<BatchInfo> BatchAsync(
        string text, Func<IGatewayGrain, string, Task<BatchView>> call, CancellationToken cancellation) =>
        (await source.OnBatchAsync(text, call, cancellation)).ToInfo();
}
