using System.Net;
using SatCluster.Grains.Gateway;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Remote;
using SatCluster.Remote.Wire;
using SatCluster.Solver.Enumeration;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Silo.Api;

/// <summary>A new batch, and a receipt for each of its first jobs.</summary>
internal sealed record StartedBatch(BatchInfo Batch, IReadOnlyList<Receipt> Items);

/// <summary>The API in terms of the gateway grain. The HTTP routes and <c>orleans://</c> clients share it.</summary>
/// <param name="source">Where the gateway is.</param>
/// <param name="limits">The most that a formula may be.</param>
internal sealed class GatewayApi(IGatewaySource source, ReadOptions limits) : IClusterApi
{
    private const int ModelsAtOnce = 32;
    private const int ModelVariablesPerAnswer = 1 << 20;

    public Task<Receipt> SubmitAsync(
        FormulaSource formula, JobOptions options, string? key, CancellationToken cancellation) => CallAsync(
        async gateway =>
        {
            (JobSpec spec, ReadOptions reading) = JobTerms.From(options, limits);
            spec = spec with { Name = formula.Name, IdempotencyKey = key };
            Submission job = await FormulaIntake.ReadAsync(gateway, formula, spec, reading, cancellation);
            return (await StoreAsync(gateway, [job]))[0];
        },
        cancellation);

    public Task<IReadOnlyList<Receipt>> AddAsync(
        string batch,
        IReadOnlyList<FormulaSource> formulas,
        JobOptions options,
        string? key,
        CancellationToken cancellation) => AddAsync(batch, formulas.ToAsyncEnumerable(), options, key, cancellation);

    /// <summary>Is done with each formula before it takes the next.</summary>
    public Task<IReadOnlyList<Receipt>> AddAsync(
        string batch,
        IAsyncEnumerable<FormulaSource> formulas,
        JobOptions options,
        string? key,
        CancellationToken cancellation) => CallAsync(
        gateway => AddAsync(gateway, (batch, NewName: null), formulas, options, key, cancellation), cancellation);

    /// <summary>Stores a batch together with its first jobs, or nothing.</summary>
    public Task<StartedBatch> StartBatchAsync(
        string name,
        IAsyncEnumerable<FormulaSource> formulas,
        JobOptions options,
        string key,
        CancellationToken cancellation) => CallAsync(
        async gateway =>
        {
            Arguments.CheckName(name, key);
            string id = Arguments.NewId("batch", key);
            IReadOnlyList<Receipt> receipts = await AddAsync(gateway, (id, name), formulas, options, key, cancellation);

            // This finds the batch that was just made, and has the lists show it at once.
            return new StartedBatch((await gateway.CreateBatch(name, key)).ToInfo(), receipts);
        },
        cancellation);

    public Task<JobRow> GetJobAsync(string id, CancellationToken cancellation) =>
        CallAsync(async gateway => (await gateway.GetJob(id)).ToRow(), cancellation);

    public Task<Model> GetModelAsync(string id, CancellationToken cancellation) => CallAsync(
        async gateway => await gateway.GetModelAsync(await gateway.GetJob(id), cancellation),
        cancellation);

    public Task<IReadOnlyList<JobRow>> WaitAsync(WaitRequest request, CancellationToken cancellation) => CallAsync(
        async gateway =>
        {
            JobView[] ended = await gateway.Wait([.. request.Ids ?? []], Checks.Wait(request.Seconds));
            return request.Models
                ? await WithModelsAsync(gateway, ended, cancellation)
                : Array.ConvertAll(ended, job => job.ToRow());
        },
        cancellation);

    public Task<Listing<JobRow>> ListJobsAsync(
        string? batch, JobState? state, string? after, int limit, CancellationToken cancellation) => CallAsync(
        async gateway =>
        {
            var filter = new JobFilter(batch, (JobStatus?)state);
            return (await gateway.ListJobs(filter, Checks.Cursor(after), limit)).ToListing(job => job.ToRow());
        },
        cancellation);

    public Task<JobRow> CancelJobAsync(string id, CancellationToken cancellation) =>
        CallAsync(async gateway => (await gateway.CancelJob(id)).ToRow(), cancellation);

    public Task<JobRow> PrioritizeJobAsync(string id, int priority, CancellationToken cancellation) =>
        CallAsync(async gateway => (await gateway.PrioritizeJob(id, priority)).ToRow(), cancellation);

    public async Task ReadProofAsync(
        string id, Func<ReadOnlyMemory<byte>, ValueTask> take, CancellationToken cancellation)
    {
        JobView job = await CallAsync(gateway => gateway.GetJob(id), cancellation);

        // Asking for the first chunk in any case has the gateway say why there is no proof.
        foreach (int index in Enumerable.Range(0, Math.Max(1, job.ProofChunks)))
            await take(await CallAsync(gateway => gateway.ReadProof(id, index), cancellation));
    }

    public async Task<ModelPage> ReadModelsAsync(string id, string? after, CancellationToken cancellation)
    {
        Page<byte[]> page = await CallAsync(gateway => gateway.ReadOutput(id, Checks.Cursor(after)), cancellation);
        Listing<ListedModels> pieces = page.ToListing(ListedModels.Unpack);
        return pieces.Items is [var piece]
            ? new ModelPage(piece.Variables, [.. piece.Digits()], pieces.Next)
            : new ModelPage([], [], pieces.Next);
    }

    public Task<BatchInfo> CreateBatchAsync(string name, string? key, CancellationToken cancellation) =>
        BatchAsync(gateway => gateway.CreateBatch(name, key), cancellation);

    public Task<BatchInfo> GetBatchAsync(string id, CancellationToken cancellation) =>
        BatchAsync(gateway => gateway.GetBatch(id), cancellation);

    public Task<Listing<BatchInfo>> ListBatchesAsync(string? after, int limit, CancellationToken cancellation) =>
        CallAsync(
            async gateway => (await gateway.ListBatches(Checks.Cursor(after), limit))
                .ToListing(batch => batch.ToInfo()),
            cancellation);

    public Task<BatchInfo> CancelBatchAsync(string id, CancellationToken cancellation) =>
        BatchAsync(gateway => gateway.CancelBatch(id), cancellation);

    public Task<BatchInfo> PrioritizeBatchAsync(string id, int priority, CancellationToken cancellation) =>
        BatchAsync(gateway => gateway.PrioritizeBatch(id, priority), cancellation);

    public Task<BatchInfo> RerunBatchAsync(string id, Rerun rerun, CancellationToken cancellation) =>
        BatchAsync(gateway => gateway.RerunAsync(id, rerun, cancellation), cancellation);

    public Task<ClusterInfo> GetClusterAsync(CancellationToken cancellation) =>
        CallAsync(async gateway => (await gateway.GetCluster()).ToInfo(), cancellation);

    /// <summary>Turns the gateway's refusals, and a silo that is out of reach, into the API's.</summary>
    public async Task<T> CallAsync<T>(Func<IGatewayGrain, Task<T>> call, CancellationToken cancellation)
    {
        try
        {
            return await call(await source.GetAsync(cancellation)).WaitAsync(cancellation);
        }
        catch (GatewayException refusal)
        {
            HttpStatusCode status = refusal.Refusal switch
            {
                Refusal.Invalid => HttpStatusCode.BadRequest,
                Refusal.NotFound => HttpStatusCode.NotFound,
                Refusal.Conflict => HttpStatusCode.Conflict,
                Refusal.QueueFull => HttpStatusCode.TooManyRequests,
                _ => HttpStatusCode.ServiceUnavailable,
            };
            throw new ClusterException(status, refusal.Message, refusal);
        }
        catch (Exception failure) when (GatewayCalls.IsTransient(failure)
            || (failure is OperationCanceledException or ObjectDisposedException
                && !cancellation.IsCancellationRequested))
        {
            const string Message = "a silo is out of reach; the call may have taken effect, and can be repeated";
            throw new ClusterException(HttpStatusCode.ServiceUnavailable, Message, failure);
        }
    }

    public void Dispose() => source.Dispose();

    private static async Task<IReadOnlyList<Receipt>> StoreAsync(IGatewayGrain gateway, Submission[] jobs) =>
    [
        .. jobs.Zip(
            await gateway.Submit(jobs),
            (job, id) => new Receipt { Id = id, Warnings = job.Spec.Warnings ?? [], Error = job.Spec.Error }),
    ];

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

    private async Task<IReadOnlyList<Receipt>> AddAsync(
        IGatewayGrain gateway,
        (string Id, string? NewName) batch,
        IAsyncEnumerable<FormulaSource> formulas,
        JobOptions options,
        string? key,
        CancellationToken cancellation)
    {
        (JobSpec common, ReadOptions reading) = JobTerms.From(options, limits);
        List<Submission> jobs = [];
        await foreach (FormulaSource formula in formulas.WithCancellation(cancellation))
        {
            if (jobs.Count == IClusterApi.MaxJobs)
                throw Checks.Invalid($"one request takes up to {IClusterApi.MaxJobs} formulas");

            JobSpec spec = common with
            {
                Name = formula.Name,
                Batch = batch.Id,
                BatchName = batch.NewName,
                IdempotencyKey = key is null ? null : $"{batch.Id}/{jobs.Count}/{key}",
            };
            jobs.Add(await FormulaIntake.ReadMemberAsync(gateway, formula, spec, reading, cancellation));
        }

        return await StoreAsync(gateway, [.. jobs]);
    }

    private Task<BatchInfo> BatchAsync(Func<IGatewayGrain, Task<BatchView>> call, CancellationToken cancellation) =>
        CallAsync(async gateway => (await call(gateway)).ToInfo(), cancellation);
}
