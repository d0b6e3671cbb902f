using Orleans.Serialization;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Solver.Jobs;

namespace SatCluster.Grains.Storage;

/// <summary>
/// Turns records into the bytes that the store keeps for them: a version, then Orleans' encoding, in which fields have
/// ids and so can be added.
/// </summary>
internal sealed class Records(Serializer serializer)
{
    private const byte Version = 1;

    private volatile Tuple<byte[], JobSpec>? _latestRequest;

    public byte[] Write<T>(T value) => [Version, .. serializer.SerializeToArray(value)];

    /// <exception cref="InvalidDataException">The bytes are of another version.</exception>
    public T Read<T>(byte[] bytes) => bytes is [Version, ..]
        ? serializer.Deserialize<T>(bytes.AsSpan(1))!
        : throw new InvalidDataException("A stored record has a format that only a newer satcluster can read.");

    /// <summary>The jobs of a batch mostly have one request, so the latest is read only once.</summary>
    public JobSpec ReadRequest(byte[] request)
    {
        Tuple<byte[], JobSpec>? latest = _latestRequest;
        if (latest?.Item1.AsSpan().SequenceEqual(request) != true)
            _latestRequest = latest = Tuple.Create(request, Read<JobSpec>(request));
        return latest.Item2;
    }

    public JobView ViewOf(StoredJob job)
    {
        JobSpec spec = ReadRequest(job.Request) with { Name = job.Name, Batch = job.Batch, Priority = job.Priority };
        if (job.Allowance.Timeout is not null)
            spec = spec with { Options = spec.Options with { Timeout = job.Allowance.Limit(asked: null) } };
        JobOutcome? outcome = job.Outcome is null ? null : Read<JobOutcome>(job.Outcome);
        return new JobView(job.Id, spec with { DiskQuota = job.DiskQuota }, job.Status)
        {
            Progress = job.Progress,
            Result = job.Status == JobStatus.Cancelled ? CancelledAt(job.Progress) : outcome?.Result,
            Error = outcome?.Error,
            ModelChunks = outcome?.ModelChunks ?? 0,
            ProofChunks = outcome?.ProofChunks ?? 0,
            Version = outcome?.Version,
            IsReused = outcome?.IsReused ?? false,
            Warning = outcome?.Warning ?? outcome?.Result?.Warning,
            Submitted = job.Submitted,
            Ended = job.Status == JobStatus.Paused ? null : job.Ended,
            Owner = job.User,
            PauseReason = job.PauseReason,
            StoredBytes = job.StoredBytes,
            RerunOf = job.Predecessor,
        };
    }

    public static SolveResult CancelledAt(JobProgress progress) => SolveResult.Stopped(StopCause.Cancelled) with
    {
        Elapsed = TimeSpan.FromSeconds(progress.Seconds),
        Cubes = progress.Cubes,
        ClosedShare = progress.Cubes > 0 ? progress.Closed : null,
        Ticks = progress.Ticks,
        Statistics = progress.Statistics,
    };
}

/// <summary>How a job ended: with a result, whose model is stored apart, or with an error.</summary>
[GenerateSerializer, Immutable, Alias("satcluster.job-outcome")]
internal sealed record JobOutcome([property: Id(0)] SolveResult? Result, [property: Id(1)] string? Error)
{
    public static readonly string ThisVersion = typeof(JobOutcome).Assembly.GetName().Version!.ToString(3);

    [Id(2)] public int ModelChunks { get; init; }

    [Id(3)] public int ProofChunks { get; init; }

    [Id(4)] public string Version { get; init; } = ThisVersion;

    /// <summary>The story of a job that ended before its search, which is too short to be worth a part.</summary>
    [Id(5)] public byte[]? Story { get; init; }

    [Id(6)] public bool IsReused { get; init; }

    [Id(7)] public string? Warning { get; init; }
}
