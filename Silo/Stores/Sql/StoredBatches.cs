using System.Text;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;
using static SatCluster.Silo.Stores.Sql.JobRows;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>Batches, with the counts of their jobs. A batch's status is queued, paused or cancelled.</summary>
internal sealed class StoredBatches(ISqlDatabase database, TimeProvider clock)
{
    public const string SelectBatches =
        "SELECT seq, id, name, created, account, status, expected, arriving_until, predecessor FROM batches";

    // A sender that has died says no more.
    private static readonly TimeSpan ArrivalTrust = TimeSpan.FromMinutes(2);

    public static Statement Put(string id, string name, string owner, string? predecessor, long now) => new(
        """
        INSERT INTO batches (id, name, created, account, predecessor, family)
        VALUES ($1, $2, $3, $4, nullif($5, ''), (SELECT coalesce(family, id) FROM batches WHERE id = $5))
        ON CONFLICT (id) DO NOTHING
        """,
        id, Encoding.UTF8.GetBytes(name), now, owner, predecessor ?? "");

    public static Statement Find(string id) => new($"{SelectBatches} WHERE id = $1", id);

    public static Statement RerunsOf(string id) =>
        new("SELECT id FROM batches WHERE predecessor = $1 ORDER BY seq", id);

    public static bool IsCancelled(Row row) => (JobStatus)row.Int(5) == JobStatus.Cancelled;

    public static BatchView ToView(Row row, List<Row> counts, List<Row> reruns, DateTimeOffset now) =>
        new(row.Text(1), NameOf(row), row.Time(3), ToCounts(counts))
        {
            Owner = row.Text(4),
            IsCancelled = IsCancelled(row),
            IsPaused = (JobStatus)row.Int(5) == JobStatus.Paused,
            Expected = row.Long(6),
            IsArriving = row.Time(7) > now && !IsCancelled(row),
            RerunOf = row.TextOrNull(8),
            Reruns = [.. reruns.Select(rerun => rerun.Text(0))],
        };

    public async Task<BatchView> AddAsync(string id, string name, string owner)
    {
        await database.RunAsync(Access.Write, Put(id, name, owner, predecessor: null, clock.Now()))
            .ConfigureAwait(false);
        return await GetAsync(id).ConfigureAwait(false)
            ?? throw new StoreUnavailableException($"batch {id} was deleted while it was added");
    }

    public async Task<BatchView?> GetAsync(string id) =>
        (await ViewsOfAsync(await database.ReadAsync(Find(id)).ConfigureAwait(false)).ConfigureAwait(false))
        .SingleOrDefault();

    public async Task<(string Owner, bool IsCancelled)?> GetTermsAsync(string id) =>
        await database.ReadAsync(Find(id)).ConfigureAwait(false) is [var row] ? (row.Text(4), IsCancelled(row)) : null;

    /// <summary>Batches are few, so their names are matched here and need no folded copy.</summary>
    public async Task<Page<BatchView>> ListAsync(long after, int limit, BatchFilter filter)
    {
        List<Row> found = [];
        for (List<Row> read; found.Count <= limit; after = read[^1].Long(0))
        {
            read = await database.ReadAsync(new Statement(
                $"""
                {SelectBatches} WHERE seq > $1 AND $3 IN ('', account) AND created >= $4 AND created < $5
                ORDER BY seq LIMIT $2
                """,
                after, limit + 1L, filter.Owner ?? "", filter.Since?.ToUnixTimeMilliseconds() ?? long.MinValue,
                filter.Until?.ToUnixTimeMilliseconds() ?? long.MaxValue)).ConfigureAwait(false);
            found.AddRange(read.Where(row => NameOf(row).Contains(filter.Name, StringComparison.OrdinalIgnoreCase)));
            if (read.Count <= limit)
                break;
        }

        (List<Row> rows, long? next) = ToPage(found, limit);
        return new Page<BatchView>(await ViewsOfAsync(rows).ConfigureAwait(false), next);
    }

    public Task ExpectAsync(string id, long expected, bool isArriving) => database.RunAsync(
        Access.Write,
        new Statement(
            "UPDATE batches SET expected = $2, arriving_until = $3 WHERE id = $1",
            id, expected, isArriving ? clock.Now() + (long)ArrivalTrust.TotalMilliseconds : 0));

    private static string NameOf(Row row) => Encoding.UTF8.GetString(row.Bytes(2));

    private async Task<BatchView[]> ViewsOfAsync(List<Row> rows)
    {
        List<Row>[] results = await database.RunAsync(
            Access.Read,
            [
                .. rows.SelectMany(IEnumerable<Statement> (row) =>
                [
                    new("SELECT status, count(*) FROM jobs WHERE batch = $1 GROUP BY status", row.Text(1)),
                    RerunsOf(row.Text(1)),
                ]),
            ]).ConfigureAwait(false);
        return [.. rows.Zip(results.Chunk(2), (row, own) => ToView(row, own[0], own[1], clock.GetUtcNow()))];
    }
}
