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

    public Task<Found> FindAsync(string text, CancellationToken cancellation) =>
        AskAsync(Get("find" + JobQuery.Format(("text", text))), Json.Found, cancellation);

    public Task<JobRow> GetJobAsync(string id, CancellationToken cancellation) =>
        AskAsync(Get($"jobs/{Segment(id)}"), Json.JobRow, cancellation);

    public async Task<IReadOnlyList<JobRow>> WaitAsync(WaitRequest request, CancellationToken cancellation)
    {
        Call call = Post("jobs/wait") with { Body = _ => JsonContent.Create(request, Json.WaitRequest) };
        return (await AskAsync(call, Json.ListingJobRow, cancellation).ConfigureAwait(false)).Items;
    }

    public Task<Listing<JobRow>> ListJobsAsync(
        ListFilter filter, string? after, int limit, CancellationToken cancellation) =>
        AskAsync(Get("jobs" + JobQuery.Format(filter, after, limit)), Json.ListingJobRow, cancellation);

    public Task<JobRow> CancelJobAsync(string id, CancellationToken cancellation) =>
        AskAsync(Post($"jobs/{Segment(id)}/cancel"), Json.JobRow, cancellation);

    public Task<JobRow> PrioritizeJobAsync(string id, int priority, CancellationToken cancellation) =>
        AskAsync(Post($"jobs/{Segment(id)}/priority{JobQuery.Format(("value", priority))}"), Json.JobRow, cancellation);

    public Task<JobRow> PauseJobAsync(string id, CancellationToken cancellation) =>
        AskAsync(Post($"jobs/{Segment(id)}/pause"), Json.JobRow, cancellation);

    public Task<JobRow> ResumeJobAsync(string id, ResumeOptions limits, CancellationToken cancellation) =>
        AskAsync(Resumption($"jobs/{Segment(id)}", limits), Json.JobRow, cancellation);

    public Task DeleteJobAsync(string id, CancellationToken cancellation) =>
        DeleteAsync($"jobs/{Segment(id)}", cancellation);

    public Task ReadAsync(
        string id, JobFile file, Func<ReadOnlyMemory<byte>, ValueTask> take, CancellationToken cancellation) =>
        _channel.SendAsync(
            Get($"jobs/{Segment(id)}/{JsonNamingPolicy.KebabCaseLower.ConvertName(file.ToString())}"),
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

    public Task<Listing<BatchInfo>> ListBatchesAsync(
        ListFilter filter, string? after, int limit, CancellationToken cancellation) =>
        AskAsync(Get("batches" + JobQuery.Format(filter, after, limit)), Json.ListingBatchInfo, cancellation);

    public Task<BatchInfo> CancelBatchAsync(string id, CancellationToken cancellation) =>
        AskAsync(Post($"batches/{Segment(id)}/cancel"), Json.BatchInfo, cancellation);

    public Task<BatchInfo> PrioritizeBatchAsync(string id, int priority, CancellationToken cancellation) => AskAsync(
        Post($"batches/{Segment(id)}/priority{JobQuery.Format(("value", priority))}"), Json.BatchInfo, cancellation);

    public Task<BatchInfo> PauseBatchAsync(string id, CancellationToken cancellation) =>
        AskAsync(Post($"batches/{Segment(id)}/pause"), Json.BatchInfo, cancellation);

    public Task<BatchInfo> ResumeBatchAsync(string id, ResumeOptions limits, CancellationToken cancellation) =>
        AskAsync(Resumption($"batches/{Segment(id)}", limits), Json.BatchInfo, cancellation);

    public Task DeleteBatchAsync(string id, CancellationToken cancellation) =>
        DeleteAsync($"batches/{Segment(id)}", cancellation);

    public Task<BatchInfo> AnnounceAsync(string id, bool isArriving, long? expected, CancellationToken cancellation)
    {
        string query = JobQuery.Format(("arriving", isArriving), ("expected", expected));
        return AskAsync(Post($"batches/{Segment(id)}/announce{query}"), Json.BatchInfo, cancellation);
    }

    public Task<BatchInfo> RerunBatchAsync(
        string id, string? name, TimeSpan? timeout, int? priority, string key, CancellationToken cancellation)
    {
        string query = JobQuery.Format(("name", name), ("timeout", timeout?.TotalSeconds), ("priority", priority));
        Call call = Post($"batches/{Segment(id)}/rerun{query}") with { IdempotencyKey = key };
        return AskAsync(call, Json.BatchInfo, cancellation);
    }

    public Task<UserInfo> AddUserAsync(string name, UserRole role, CancellationToken cancellation) => AskAsync(
        Post("users" + JobQuery.Format(("name", name), ("role", role.ToString().ToLowerInvariant()))),
        Json.UserInfo,
        cancellation);

    public Task<Listing<UserInfo>> ListUsersAsync(CancellationToken cancellation) =>
        AskAsync(Get("users"), Json.ListingUserInfo, cancellation);

    public Task RemoveUserAsync(string name, CancellationToken cancellation) =>
        DeleteAsync($"users/{Segment(name)}", cancellation);

    public Task<ClusterInfo> GetClusterAsync(CancellationToken cancellation) =>
        AskAsync(Get("cluster"), Json.ClusterInfo, cancellation);

    public void Dispose() => _channel.Dispose();

    private static Call Get(string path) => new(HttpMethod.Get, path);

    private static Call Post(string path) => new(HttpMethod.Post, path);

    private static Call Resumption(string path, ResumeOptions limits)
    {
        object? timeout = limits.Timeout == Timeout.InfiniteTimeSpan ? "none" : limits.Timeout?.TotalSeconds;
        return Post($"{path}/resume{JobQuery.Format(("timeout", timeout), ("disk_quota", limits.DiskQuotaMegabytes))}");
    }

    /// <summary>No id may turn the path into that of another route.</summary>
    private static string Segment(string id) => id is null or "" or "." or ".."
        ? throw new ArgumentException($"'{id}' is not an id")
        : Uri.EscapeDataString(id);

    private Task<bool> DeleteAsync(string path, CancellationToken cancellation) =>
        _channel.SendAsync(new Call(HttpMethod.Delete, path), (_, _) => Task.FromResult(true), cancellation);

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
