using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;
using static SatCluster.Silo.Stores.Sql.JobRows;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>Finds jobs. But for counts and filters, a query reads only as much of an index as it answers.</summary>
internal sealed class JobQueries(ISqlDatabase database)
{
    // Skips through the index from one lane to the next.
    private readonly string _headsOfLanes =
        $"""
        WITH RECURSIVE lanes (label) AS (
            SELECT (SELECT min(lane) FROM jobs WHERE lane IS NOT NULL)
            UNION ALL
            SELECT (SELECT min(lane) FROM jobs WHERE lane > lanes.label) FROM lanes WHERE label IS NOT NULL)
        SELECT {Columns} FROM lanes {database.Dialect.JoinOldestOfLane}
        """;

    public Task<IReadOnlyList<StoredJob>> GetAsync(IReadOnlyList<string> ids) =>
        FindAsync(Select(database.Dialect, ids));

    public Task<IReadOnlyList<StoredJob>> PeekQueueAsync(int perLane) =>
        FindAsync(new Statement(_headsOfLanes, perLane));

    public Task<IReadOnlyList<StoredJob>> ListRunningAsync() =>
        FindAsync(new Statement($"SELECT {Columns} FROM jobs WHERE status = {Running}"));

    public Task<Page<StoredJob>> ListAsync(JobFilter filter, long after, int limit) =>
        ListAsync(filter, filter.Status is { } only ? [only] : Enum.GetValues<JobStatus>(), after, limit);

    /// <summary>The indexes are by status first, so a page is merged from the first rows of each status.</summary>
    public async Task<Page<StoredJob>> ListAsync(JobFilter filter, JobStatus[] statuses, long after, int limit)
    {
        (string conditions, object[] terms) = JobConditions.Of(filter, database.Dialect);
        IEnumerable<string> heads = statuses.Select(status =>
            $"""
            SELECT * FROM (
                SELECT {Columns} FROM jobs WHERE status = {status:D} AND seq > $6{conditions}
                ORDER BY seq LIMIT $7) AS head
            """);
        var query = new Statement(
            $"{string.Join(" UNION ALL ", heads)} ORDER BY seq LIMIT $7", [.. terms, after, limit + 1L]);
        (List<Row> rows, long? next) = ToPage(await database.ReadAsync(query).ConfigureAwait(false), limit);
        return new Page<StoredJob>([.. rows.Select(ToJob)], next);
    }

    public async Task<JobCounts> CountAsync() => ToCounts(
        await database.ReadAsync(new Statement("SELECT status, count(*) FROM jobs GROUP BY status"))
            .ConfigureAwait(false));

    private async Task<IReadOnlyList<StoredJob>> FindAsync(Statement query) =>
        (await database.ReadAsync(query).ConfigureAwait(false)).ConvertAll(ToJob);
}
