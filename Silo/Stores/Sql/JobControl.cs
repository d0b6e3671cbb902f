using SatCluster.Grains.Storage;
using static SatCluster.Silo.Stores.Sql.JobRows;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>What users change in jobs that have not ended.</summary>
internal sealed class JobControl(ISqlDatabase database, TimeProvider clock)
{
    /// <summary>The most queued jobs that one transaction changes, so that others wait only briefly.</summary>
    public const int Slice = 2000;

    public async Task CancelAsync(JobScope jobs)
    {
        await ChangeAsync(jobs, $"status = {Cancelled}, owner = NULL, ended = $2", "", clock.Now())
            .ConfigureAwait(false);
        var sweep = new Statement(
            $"""
            DELETE FROM parts
            WHERE job IN (SELECT id FROM jobs WHERE {Within(jobs)} = {Cancelled} AND epoch > 0) AND kind <> {Story}
            """,
            jobs.Id);
        await database.RunAsync(Access.LongWrite, sweep).ConfigureAwait(false);
    }

    public Task PrioritizeAsync(JobScope jobs, int priority) =>
        ChangeAsync(jobs, "priority = $2", "AND priority <> $2", priority);

    /// <summary>A condition on the scope <c>$1</c> that ends in the status, for the caller to compare.</summary>
    private static string Within(JobScope jobs) =>
        jobs.IsBatch ? "batch = $1 AND status" : $"id = $1 AND {PlainStatus}";

    private async Task ChangeAsync(JobScope jobs, string change, string unlessDone, long value)
    {
        string queued = $"{Within(jobs)} = {Queued}";
        for (long after = 0; jobs.IsBatch;)
        {
            var edge = new Statement(
                $"SELECT seq FROM jobs WHERE {queued} AND seq > $2 ORDER BY seq LIMIT 1 OFFSET $3",
                jobs.Id, after, Slice);
            if (await database.ReadAsync(edge).ConfigureAwait(false) is not [var last])
                break;

            await UpdateAsync(change, $"{queued} AND seq > $3 AND seq <= $4", jobs.Id, value, after, last.Long(0))
                .ConfigureAwait(false);
            after = last.Long(0);
        }

        // This also catches a job that was queued again behind the slices.
        await UpdateAsync(change, $"{Within(jobs)} <= {Running} {unlessDone}", jobs.Id, value).ConfigureAwait(false);
    }

    private Task<List<Row>[]> UpdateAsync(string change, string condition, params object?[] arguments) =>
        database.RunAsync(
            Access.Write,
            Lock(database.Dialect, condition, arguments),
            new Statement($"UPDATE jobs SET {change} WHERE {condition}", arguments));
}
