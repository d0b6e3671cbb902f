using System.Text;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;
using static SatCluster.Silo.Stores.Sql.JobRows;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>Batches, with the counts of their jobs.</summary>
internal sealed class StoredBatches(ISqlDatabase database, TimeProvider clock)
{
    public const string SelectBatches = "SELECT seq, id, name, created FROM batches";

    public async Task<BatchView> AddAsync(string id, string name)
    {
        Statement add = Put(id, name, clock.Now());
        List<Row>[] results = await database.RunAsync(Access.Write, add, Find(id), Count(id)).ConfigureAwait(false);
        return results[1] is [var row]
            ? ToView(row, results[2])
            : throw new StoreUnavailableException($"batch {id} was deleted while it was added");
    }

    public async Task<BatchView?> GetAsync(string id)
    {
        List<Row>[] results = await database.RunAsync(Access.Read, Find(id), Count(id)).ConfigureAwait(false);
        return results[0] is [var row] ? ToView(row, results[1]) : null;
    }

    public async Task<Page<BatchView>> ListAsync(long after, int limit)
    {
        var query = new Statement($"{SelectBatches} WHERE seq > $1 ORDER BY seq LIMIT $2", after, limit + 1L);
        (List<Row> rows, long? next) = ToPage(await database.ReadAsync(query).ConfigureAwait(false), limit);
        List<Row>[] counts =
            await database.RunAsync(Access.Read, rows.ConvertAll(row => Count(row.Text(1)))).ConfigureAwait(false);
        return new Page<BatchView>([.. rows.Zip(counts, ToView)], next);
    }

    public static Statement Put(string id, string name, long now) => new(
        "INSERT INTO batches (id, name, created) VALUES ($1, $2, $3) ON CONFLICT (id) DO NOTHING",
        id, Encoding.UTF8.GetBytes(name), now);

    public static Statement Find(string id) => new($"{SelectBatches} WHERE id = $1", id);

    public static BatchView ToView(Row row, List<Row> counts) =>
        new(row.Text(1), Encoding.UTF8.GetString(row.Bytes(2)), row.Time(3), ToCounts(counts));

    private static Statement Count(string id) =>
        new("SELECT status, count(*) FROM jobs WHERE batch = $1 GROUP BY status", id);
}
