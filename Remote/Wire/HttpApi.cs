using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace SatCluster.Remote.Wire;

/// <summary>The API of one silo, over HTTP.</summary>
internal sealed class HttpApi(Uri address, ClientOptions connection) : IClusterApi
{
    // A silo reads a formula before it answers. This is slower than it reads even the tightest compression.
    private const double BytesReadPerSecond = 1 << 20;

    private readonly HttpChannel _channel = new(address, connection);

    private static WireJson Json => WireJson.Default;

    public Task<Receipt> SubmitAsync(
        FormulaSource formula, JobOptions options, string? key, CancellationToken cancellation)
    {
        Call call = Post("jobs" + JobQuery.Format([("name", formula.Name), .. JobQuery.PairsOf(options)])) with
        {
            Body = watchdog => new FormulaContent(formula, watchdog),
            IdempotencyKey = key,
            Leeway = TimeSpan.FromSeconds(formula.Length / BytesReadPerSecond),
        };
        return AskAsync(call, Json.Receipt, cancellation);
    }

    public async Task<IReadOnlyList<Receipt>> AddAsync(
        string batch,
        IReadOnlyList<FormulaSource> formulas,
        JobOptions options,
        string? key,
        CancellationToken cancellation)
    {
        Call call = Post($"batches/{Segment(batch)}/jobs{JobQuery.Format(JobQuery.PairsOf(options))}") with
        {
            Body = watchdog => FormulaContent.Many(formulas, watchdog),
            IdempotencyKey = key,
            Leeway = TimeSpan.FromSeconds(formulas.Sum(formula => formula.Length) / BytesReadPerSecond),
        };
        return (await AskAsync(call, Json.ListingReceipt, cancellation).ConfigureAwait(false)).Items;
    }

    public Task<JobRow> GetJobAsync(string id, CancellationToken cancellation) =>
        AskAsync(Get($"jobs/{Segment(id)}"), Json.JobRow, cancellation);

    public async Task<IReadOnlyList<JobRow>> WaitAsync(WaitRequest request, CancellationToken cancellation)
    {
        Call call = Post("jobs/wait") with { Body = _ => JsonContent.Create(request, Json.WaitRequest) };
        return (await AskAsync(call, Json.ListingJobRow, cancellation).ConfigureAwait(false)).Items;
    }

    public Task<Listing<JobRow>> ListJobsAsync(
        string? batch, JobState? state, string? after, int limit, CancellationToken cancellation)
    {
        string query = JobQuery.Format(
            ("batch", batch), ("status", state?.ToString().ToLowerInvariant()), ("after", after), ("limit", limit));
        return AskAsync(Get("jobs" + query), Json.ListingJobRow, cancellation);
    }

    public Task<JobRow> CancelJobAsync(string id, CancellationToken cancellation) =>
        AskAsync(Post($"jobs/{Segment(id)}/cancel"), Json.JobRow, cancellation);

    public Task<JobRow> PrioritizeJobAsync(string id, int priority, CancellationToken cancellation) =>
        AskAsync(Post($"jobs/{Segment(id)}/priority{JobQuery.Format(("value", priority))}"), Json.JobRow, cancellation);

    public Task ReadProofAsync(string id, Func<ReadOnlyMemory<byte>, ValueTask> take, CancellationToken cancellation) =>
        _channel.SendAsync(
            Get($"jobs/{Segment(id)}/proof"),
            async (body, watchdog) =>
            {
                byte[] buffer = new byte[64 << 10];
                int count;
                while ((count = await Receiving(body.ReadAsync(buffer, watchdog.Token)).ConfigureAwait(false)) > 0)
                {
                    watchdog.Rest();
                    await take(buffer.AsMemory(0, count)).ConfigureAwait(false);
                    watchdog.Feed();
                }

                return true;
            },
            cancellation);

    public Task<ModelPage> ReadModelsAsync(string id, string? after, CancellationToken cancellation) =>
        AskAsync(Get($"jobs/{Segment(id)}/models{JobQuery.Format(("after", after))}"), Json.ModelPage, cancellation);

    public Task<BatchInfo> CreateBatchAsync(string name, string? key, CancellationToken cancellation) => AskAsync(
        Post("batches" + JobQuery.Format(("name", name))) with { IdempotencyKey = key }, Json.BatchInfo, cancellation);

    public Task<BatchInfo> GetBatchAsync(string id, CancellationToken cancellation) =>
        AskAsync(Get($"batches/{Segment(id)}"), Json.BatchInfo, cancellation);

    public Task<Listing<BatchInfo>> ListBatchesAsync(string? after, int limit, CancellationToken cancellation) =>
        AskAsync(
            Get("batches" + JobQuery.Format(("after", after), ("limit", limit))), Json.ListingBatchInfo, cancellation);

    public Task<BatchInfo> CancelBatchAsync(string id, CancellationToken cancellation) =>
        AskAsync(Post($"batches/{Segment(id)}/cancel"), Json.BatchInfo, cancellation);

    public Task<BatchInfo> PrioritizeBatchAsync(string id, int priority, CancellationToken cancellation) => AskAsync(
        Post($"batches/{Segment(id)}/priority{JobQuery.Format(("value", priority))}"), Json.BatchInfo, cancellation);

    public Task<ClusterInfo> GetClusterAsync(CancellationToken cancellation) =>
        AskAsync(Get("cluster"), Json.ClusterInfo, cancellation);

    public void Dispose() => _channel.Dispose();

    private static Call Get(string path) => new(HttpMethod.Get, path);

    private static Call Post(string path) => new(HttpMethod.Post, path);

    /// <summary>No id may turn the path into that of another route.</summary>
    private static string Segment(string id) => id is null or "" or "." or ".."
        ? throw new ArgumentException($"'{id}' is not an id")
        : Uri.EscapeDataString(id);

    private Task<T> AskAsync<T>(Call call, JsonTypeInfo<T> type, CancellationToken cancellation) => _channel.SendAsync(
        call,
        async (body, watchdog) =>
            await Receiving(JsonSerializer.DeserializeAsync(body, type, watchdog.Token)).ConfigureAwait(false)
            ?? throw new JsonException("The body is null."),
        cancellation);

    private async ValueTask<T> Receiving<T>(ValueTask<T> reading)
    {
        try
        {
            return await reading.ConfigureAwait(false);
        }
        catch (IOException exception)
        {
            throw _channel.Unreachable(exception);
        }
    }
}
