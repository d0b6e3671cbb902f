using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>The parts of jobs. Each job's row has the sum of their sizes.</summary>
internal sealed class StoredParts(ISqlDatabase database, StoredBlobs blobs)
{
    /// <summary>Of the job <c>$1</c>.</summary>
    public const string BytesOfJob = $"(SELECT CAST(coalesce(sum({Size}), 0) AS bigint) FROM parts WHERE job = $1)";

    private const string Size = Content.SizeColumn;

    public static Statement[] Put(Claim claim, Part part, Content content) =>
    [
        new(
            $"""
            UPDATE jobs SET stored_bytes = stored_bytes + $6
                - coalesce((SELECT {Size} FROM parts WHERE job = $1 AND kind = $3 AND series = $4 AND place = $5), 0)
            WHERE {JobRuns.Fence}
            """,
            claim.Job, claim.Epoch, part.Key.Kind, part.Key.Series, part.Key.Index, content.Size),
        new(
            $"""
            INSERT INTO parts (job, kind, series, place, bytes, checksum, blob, blob_size)
            SELECT $1, $3, $4, $5, $6, $7, nullif($8, ''), nullif($9, 0) WHERE {JobRuns.IfHeld}
            ON CONFLICT (job, kind, series, place) DO UPDATE SET
                bytes = excluded.bytes, checksum = excluded.checksum,
                blob = excluded.blob, blob_size = excluded.blob_size
            """,
            claim.Job, claim.Epoch, part.Key.Kind, part.Key.Series, part.Key.Index, content.Bytes,
            Checksum.Of(Checksum.NameOf(claim.Job, part.Key), part.Bytes), content.Blob, content.BlobSize),
    ];

    /// <summary>The story stays in the database, so that a job can be watched whatever becomes of the blobs.</summary>
    public async Task<List<Statement>> StageAsync(Claim claim, IReadOnlyList<Part> parts)
    {
        Content[] contents = await blobs.StageAsync(parts.Select(part => part.Key == PartKey.Story ? [] : part.Bytes))
            .ConfigureAwait(false);
        return
        [
            .. blobs.Hold(contents),
            .. parts.Zip(contents, (part, content) => Put(claim, part, content.Blob == "" ? new(part.Bytes) : content))
                .SelectMany(statements => statements),
        ];
    }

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
            "SELECT bytes, blob, checksum FROM parts WHERE job = $1 AND kind = $2 AND series = $3 AND place = $4",
            job, key.Kind, key.Series, key.Index);
        return await blobs.ReadAsync(query).ConfigureAwait(false) is not var (bytes, row) ? null
            : Checksum.Holds(Checksum.NameOf(job, key), bytes, row, column: 2) ? bytes
            : throw new DamagedPartException($"a stored part is damaged ({key.Kind})");
    }
}
