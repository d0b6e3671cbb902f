using Microsoft.Extensions.Logging;

namespace SatCluster.Grains.Common;

/// <summary>What an operator is told.</summary>
internal static partial class Log
{
    [LoggerMessage(LogLevel.Warning, "Silo {Silo} is lost; its {Jobs} jobs go on elsewhere.")]
    public static partial void SiloLost(this ILogger logger, string silo, int jobs);

    [LoggerMessage(LogLevel.Warning, "The store is unavailable, so no job starts or ends: {Cause}")]
    public static partial void StoreLost(this ILogger logger, string cause);

    [LoggerMessage(LogLevel.Information, "The store is available again.")]
    public static partial void StoreBack(this ILogger logger);

    [LoggerMessage(LogLevel.Warning, "The store takes no new jobs, and those that need space pause: {Cause}")]
    public static partial void StoreFull(this ILogger logger, string cause);

    [LoggerMessage(LogLevel.Information, "The store has room again; paused jobs can be resumed.")]
    public static partial void StoreHasRoom(this ILogger logger);

    [LoggerMessage(LogLevel.Warning, "The blobs are out of reach, so jobs that need them wait: {Cause}")]
    public static partial void BlobsLost(this ILogger logger, string cause);

    [LoggerMessage(LogLevel.Information, "The blobs are within reach again.")]
    public static partial void BlobsBack(this ILogger logger);

    [LoggerMessage(LogLevel.Information, "Job {Job} has ended as {Status} after {Seconds:F1} s.")]
    public static partial void JobEnded(this ILogger logger, string job, string status, double seconds);

    [LoggerMessage(LogLevel.Warning, "Job {Job} is paused: {Reason}")]
    public static partial void JobPaused(this ILogger logger, string job, string reason);

    [LoggerMessage(LogLevel.Warning, "Job {Job}: silo {Silo} is silent; its cubes are leased again.")]
    public static partial void TeamLost(this ILogger logger, string job, SiloAddress silo);

    [LoggerMessage(LogLevel.Warning, "Job {Job}: a worker has stalled; its workers on this silo start again.")]
    public static partial void WorkerStalled(this ILogger logger, string job);

    [LoggerMessage(LogLevel.Warning, "Job {Job} goes on without this silo's help: {Cause}")]
    public static partial void HelpFailed(this ILogger logger, string job, string cause);

    [LoggerMessage(LogLevel.Warning, "Job {Job} starts again: {Cause}")]
    public static partial void PartDamaged(this ILogger logger, string job, string cause);

    [LoggerMessage(LogLevel.Error, "Unexpected failure in {Activity}.")]
    public static partial void Unexpected(this ILogger logger, string activity, Exception exception);
}
