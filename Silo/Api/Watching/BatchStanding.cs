using System.Text.Json.Serialization;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Remote;

namespace SatCluster.Silo.Api.Watching;

/// <summary>A batch, and how far it has come.</summary>
internal sealed record BatchStanding(
    string Id,
    string Name,
    DateTimeOffset Created,
    StateCounts Jobs,
    double Seconds,
    double JobsPerSecond,
    double? SecondsLeft,
    int? Priority)
{
    /// <summary>Only for the batch of <c>batch --dashboard</c>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public LocalFiles? Local { get; init; }

    public string? Owner { get; init; }

    public bool Arriving { get; init; }

    public long? Expected { get; init; }

    public bool Paused { get; init; }

    public bool Cancelled { get; init; }

    public string? RerunOf { get; init; }

    public IReadOnlyList<string> Reruns { get; init; } = [];

    public static BatchStanding Of(BatchProgress progress)
    {
        BatchInfo batch = progress.Batch.ToInfo();
        double? left = batch is { Arriving: true, Expected: null } ? null : progress.TimeLeft?.TotalSeconds;
        double seconds = Math.Round(progress.Elapsed.TotalSeconds, 3);
        return new(
            batch.Id, batch.Name, batch.Created, batch.Jobs, seconds, progress.JobsPerSecond, left, progress.Priority)
        {
            Owner = batch.Owner,
            Arriving = batch.Arriving,
            Expected = batch.Expected,
            Paused = batch.Paused,
            Cancelled = batch.Cancelled,
            RerunOf = batch.RerunOf,
            Reruns = batch.Reruns,
        };
    }
}

/// <summary>The files of a local run that are not jobs.</summary>
/// <param name="Unread">Those still to come. They count as queued.</param>
/// <param name="Reused">Those whose rows came from <c>--data</c>. They count as sat or unsat.</param>
internal sealed record LocalFiles(long Unread, long Reused);

/// <summary>So many jobs were answered sat or unsat, each within so many seconds.</summary>
internal sealed record CactusStep(long Solved, double Seconds);

/// <summary>What a rerun of a batch would take.</summary>
/// <param name="Jobs">How many.</param>
/// <param name="Untimed">How many of them had no timeout.</param>
/// <param name="LeastTimeout">Of the others, in seconds.</param>
/// <param name="MostTimeout">Likewise.</param>
internal sealed record RerunPreview(long Jobs, long Untimed, double? LeastTimeout, double? MostTimeout)
{
    public RerunPreview With(TimeSpan? timeout) => timeout?.TotalSeconds is { } seconds
        ? new(Jobs + 1, Untimed, Math.Min(LeastTimeout ?? seconds, seconds), Math.Max(MostTimeout ?? seconds, seconds))
        : this with { Jobs = Jobs + 1, Untimed = Untimed + 1 };
}

/// <summary>Some rows of a table, and how many it has in all.</summary>
internal sealed record Table<T>(T[] Items, long Total);
