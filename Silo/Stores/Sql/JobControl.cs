using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;
using static SatCluster.Silo.Stores.Sql.JobRows;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>
/// What users change in jobs. A batch's own status changes first, so that no job arrives behind the change.
/// </summary>
internal sealed class JobControl(ISqlDatabase database, TimeProvider clock, Pruning pruning)
{
    /// <summary>The most waiting jobs that one transaction changes, so that others wait only briefly.</summary>
    public const int Slice = 2000;

    // In place of a value that is not given.
    private const double Unchanged = -2;

    public async Task CancelAsync(JobScope jobs, bool unknownToo = false)
    {
        await MarkBatchAsync(jobs, Cancelled).ConfigureAwait(false);
        await ChangeAsync(
            jobs,
            unknownToo ? [Queued, Paused, Unknown, Running] : [Queued, Paused, Running],
            $"status = {Cancelled}, owner = NULL, pause_reason = NULL, outcome = NULL, ended = $2",
            [clock.Now()]).ConfigureAwait(false);
        await pruning.TidyAsync().ConfigureAwait(false);
    }

    public Task PrioritizeAsync(JobScope jobs, int priority, int precedence) => ChangeAsync(
        jobs,
        [Queued, Paused, Running],
        "priority = $2, precedence = $3",
        [priority, precedence],
        "AND (priority <> $2 OR precedence <> $3)");

    public async Task PauseAsync(JobScope jobs, string reason)
    {
        await MarkBatchAsync(jobs, Paused).ConfigureAwait(false);
        await ChangeAsync(
            jobs,
            [Queued, Running],
            $"""
            pause_reason = $2, ended = CASE WHEN status = {Queued} THEN $3 END,
            status = CASE WHEN status = {Queued} THEN {Paused} ELSE status END
            """,
            [reason, clock.Now()]).ConfigureAwait(false);
    }

    public async Task ResumeAsync(JobScope jobs, Resume how, bool unknownToo)
    {
        await MarkBatchAsync(jobs, Queued).ConfigureAwait(false);

        // A job that an earlier slice has queued may have timed out again by the time of the last.
        await ChangeAsync(
            jobs,
            unknownToo ? [Paused, Unknown, Running] : [Paused, Running],
            $"""
            status = CASE WHEN status = {Running} THEN status ELSE {Queued} END,
            pause_reason = NULL, ended = NULL, outcome = NULL,
            allowed_from = CASE WHEN status = {Unknown} OR $2 <> {Unchanged} THEN seconds ELSE allowed_from END,
            allowance = coalesce(nullif($2, {Unchanged}), allowance), quota = coalesce(nullif($3, 0), quota)
            """,
            [how.Timeout?.TotalSeconds ?? Unchanged, how.DiskQuota ?? 0, clock.Now()],
            $"AND (pause_reason IS NOT NULL OR ({PlainStatus} = {Unknown} AND ended + 0 <= $4))").ConfigureAwait(false);
    }

    /// <summary>Cancelling comes first, so that a crash leaves no job that would go on from half its work.</summary>
    public async Task DeleteAsync(JobScope jobs)
    {
        await CancelAsync(jobs, unknownToo: true).ConfigureAwait(false);
        await pruning.DeleteAsync(jobs).ConfigureAwait(false);
    }

    /// <summary>A condition on the scope <c>$1</c> that ends in the status, for the caller to compare.</summary>
    private static string Within(JobScope jobs) =>
        jobs.IsBatch ? "batch = $1 AND status" : $"id = $1 AND {PlainStatus}";

    private Task MarkBatchAsync(JobScope jobs, string status) => !jobs.IsBatch ? Task.CompletedTask : database.RunAsync(
        Access.Write,
        new Statement($"UPDATE batches SET status = {status} WHERE id = $1 AND status <> {Cancelled}", jobs.Id));

    /// <summary>The change and the further condition have the values from <c>$2</c> on.</summary>
    private async Task ChangeAsync(JobScope jobs, string[] statuses, string change, object[] values, string also = "")
    {
        string inSlice = $"seq > ${values.Length + 2} AND seq <= ${values.Length + 3}";
        foreach (string status in statuses.Where(status => jobs.IsBatch && status != Running))
        {
            string waiting = $"{Within(jobs)} = {status}";
            string edge = $"SELECT seq FROM jobs WHERE {waiting} AND seq > $2 ORDER BY seq LIMIT 1 OFFSET $3";
            for (long after = 0;
                await database.ReadAsync(new(edge, jobs.Id, after, Slice)).ConfigureAwait(false) is [var last];
                after = last.Long(0))
            {
                await UpdateAsync(change, $"{waiting} AND {inSlice} {also}", [jobs.Id, .. values, after, last.Long(0)])
                    .ConfigureAwait(false);
            }
        }

        // This also catches a job that was queued again behind the slices.
        await UpdateAsync(change, $"{Within(jobs)} IN ({string.Join(", ", statuses)}) {also}", [jobs.Id, .. values])
            .ConfigureAwait(false);
    }

    private Task<List<Row>[]> UpdateAsync(string change, string condition, object?[] arguments) =>
        database.RunAsync(
            Access.Write,
            Lock(database.Dialect, condition, arguments),
            new Statement($"UPDATE jobs SET {change} WHERE {condition}", arguments));
}
