using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>The parts of jobs. Each job's row has the sum of their sizes.</summary>
internal sealed class StoredParts(ISqlDatabase database)
{
    /// <summary>Of the job <c>$1</c>.</summary>
    public const string BytesOfJob = $"(SELECT CAST(coalesce(sum({Size}), 0) AS bigint) FROM parts WHERE job = $1)";

    private const string Size = "coalesce(blob_size, length(bytes))";

    public static Statement[] Put(Claim claim, Part part) =>
    [
        new(
            $"""
            UPDATE jobs SET stored_bytes = stored_bytes + $6
                - coalesce((SELECT {Size} FROM parts WHERE job = $1 AND kind = $3 AND series = $4 AND place = $5), 0)
            WHERE {JobRuns.Fence}
            """,
            claim.Job, claim.Epoch, part.Key.Kind, part.Key.Series, part.Key.Index, part.Bytes.Length),
        new(
            $"""
            INSERT INTO parts (job, kind, series, place, bytes, checksum)
            SELECT $1, $3, $4, $5, $6, $7 WHERE {JobRuns.IfHeld}
            ON CONFLICT (job, kind, series, place) DO UPDATE SET bytes = excluded.bytes, checksum = excluded.checksum
            """,
            claim.Job, claim.Epoch, part.Key.Kind, part.Key.Series, part.Key.Index, part.Bytes,
            Checksum.Of(Checksum.NameOf(claim.Job, part.Key), part.Bytes)),
    ];

    public async Task<IReadOnlyList<PartKey>> ListAsync(string job, PartKind kind)
    {
        var query = new Statement(
            "SELECT series, place FROM parts WHERE job = $1 AND kind = $2 ORDER BY series, place", job, kind);
        List<Row> rows = await database.ReadAsync(query).ConfigureAwait(false);
        return rows.ConvertAll(row => new PartKey(kind, row.Int(0), row.Int(1)));
    }

    public async Task<byte[]?> GetAsync(string job, PartKey key)
    {
        var query = new Statement(
            "SELECT bytes, checksum FROM parts WHERE job = $1 AND kind = $2 AND series = $3 AND place = $4",
            job, key.Kind, key.Series, key.Index);
        return await database.ReadAsync(query).ConfigureAwait(false) is not [var row] ? null
            : Checksum.Holds(Checksum.NameOf(job, key), row) ? row.Bytes(0)
            : throw new DamagedPartException($"a stored part is damaged ({key.Kind})");
    }
}
