using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;
using static SatCluster.Silo.Stores.Sql.JobRows;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>Claims, and all that is written under one.</summary>
/// <remarks>
/// Each transaction first locks its jobs' rows. So a claim holds for all its statements or for none, and the next
/// claim waits for its commit.
/// </remarks>
internal sealed class JobRuns(ISqlDatabase database, TimeProvider clock)
{
    private const string Fence = $"id = $1 AND epoch = $2 AND {PlainStatus} = {Running}";
    private const string IfHeld = $"EXISTS (SELECT 1 FROM jobs WHERE {Fence})";
    private const string SetProgress = "seconds = $3, cubes = $4, ticks = $5, closed = $6";

    private readonly Dialect _sql = database.Dialect;

    public async Task<IReadOnlyList<StoredJob>> ClaimAsync(IReadOnlyList<string> ids, string owner)
    {
        var claim = new Statement(
            $"""
            UPDATE jobs SET status = {Running}, epoch = epoch + 1, owner = $2
            WHERE id {_sql.InList} AND {PlainStatus} = {Queued} RETURNING {Columns}
            """,
            ids, owner);
        List<Row>[] results = await database.RunAsync(Access.Write, Lock(_sql, ids), claim).ConfigureAwait(false);
        return [.. results[1].Select(ToJob).OrderBy(job => job.Sequence)];
    }

    public Task RequeueAsync(IReadOnlyList<Claim> claims, bool strike) => database.RunAsync(
        Access.Write,
        [
            Lock(_sql, claims.Select(claim => claim.Job)),
            .. claims.Select(claim => new Statement(
                $"UPDATE jobs SET status = {Queued}, owner = NULL, strikes = strikes + $3 WHERE {Fence}",
                claim.Job, claim.Epoch, strike ? 1 : 0)),
        ]);

    public async Task FinishAsync(IReadOnlyList<Ending> endings)
    {
        string[] ids = [.. endings.Select(ending => ending.Claim.Job)];

        // Answers go in order of id, so that two commits lock their common ones in the same order.
        List<Statement> statements =
        [
            Lock(_sql, ids),
            .. endings.Where(ending => ending.Answer is not null)
                .OrderBy(ending => ending.Answer!.Id, StringComparer.Ordinal)
                .Select(ending => StoredAnswers.Put(ending.Answer!, ending.Claim.Job, ending.Claim.Epoch, IfHeld)),
        ];
        foreach ((Claim claim, var status, var progress, byte[] outcome, IReadOnlyList<Part> parts) in endings)
        {
            statements.AddRange(parts.Select(part => Put(claim, part)));
            statements.Add(new Statement(
                $"UPDATE jobs SET {SetProgress}, status = $7, outcome = $8, ended = $9, owner = NULL WHERE {Fence}",
                claim.Job, claim.Epoch, progress.Seconds, progress.Cubes, progress.Ticks, progress.Closed, status,
                outcome, clock.Now()));
        }

        string scaffolding = $"FROM parts WHERE job {_sql.InList} AND kind NOT IN {ResultKinds}";
        statements.Add(new Statement($"SELECT DISTINCT job {scaffolding}", (object)ids));
        List<Row> left = (await database.RunAsync(Access.Write, statements).ConfigureAwait(false))[^1];
        if (left.Count == 0)
            return;

        // Apart from the results, which must not wait for gigabytes of proof pieces to go.
        var sweep = new Statement(
            $"DELETE {scaffolding} AND (SELECT status FROM jobs WHERE id = parts.job) > {Running}",
            left.Select(row => row.Text(0)));
        await database.RunAsync(Access.LongWrite, sweep).ConfigureAwait(false);
    }

    public Task<bool> PutPartsAsync(Claim claim, IReadOnlyList<Part> parts, Standing? standing)
    {
        List<Statement> writes = [.. parts.Select(part => Put(claim, part))];
        if (standing is (var progress, var strikes))
        {
            writes.Add(new Statement(
                $"UPDATE jobs SET {SetProgress}, strikes = $7 WHERE {Fence}",
                claim.Job, claim.Epoch, progress.Seconds, progress.Cubes, progress.Ticks, progress.Closed, strikes));
        }

        return WriteUnderAsync(claim, Access.Write, writes);
    }

    public Task<bool> ClearPartsAsync(Claim claim) => WriteUnderAsync(
        claim,
        Access.LongWrite,
        [new($"DELETE FROM parts WHERE job = $1 AND kind <> {Warning} AND {IfHeld}", claim.Job, claim.Epoch)]);

    public async Task<IReadOnlyList<PartKey>> ListPartsAsync(string job, PartKind kind)
    {
        var query = new Statement(
            "SELECT series, place FROM parts WHERE job = $1 AND kind = $2 ORDER BY series, place", job, kind);
        List<Row> rows = await database.ReadAsync(query).ConfigureAwait(false);
        return rows.ConvertAll(row => new PartKey(kind, row.Int(0), row.Int(1)));
    }

    public async Task<byte[]?> GetPartAsync(string job, PartKey key)
    {
        var query = new Statement(
            "SELECT bytes, checksum FROM parts WHERE job = $1 AND kind = $2 AND series = $3 AND place = $4",
            job, key.Kind, key.Series, key.Index);
        return await database.ReadAsync(query).ConfigureAwait(false) is not [var row] ? null
            : Checksum.Holds(Checksum.NameOf(job, key), row) ? row.Bytes(0)
            : throw new DamagedPartException($"a stored part is damaged ({key.Kind})");
    }

    private static Statement Put(Claim claim, Part part) => new(
        $"""
        INSERT INTO parts SELECT $1, $3, $4, $5, $6, $7 WHERE {IfHeld}
        ON CONFLICT (job, kind, series, place) DO UPDATE SET bytes = excluded.bytes, checksum = excluded.checksum
        """,
        claim.Job, claim.Epoch, part.Key.Kind, part.Key.Series, part.Key.Index, part.Bytes,
        Checksum.Of(Checksum.NameOf(claim.Job, part.Key), part.Bytes));

    private async Task<bool> WriteUnderAsync(Claim claim, Access access, List<Statement> writes)
    {
        Statement hold = Lock(_sql, Fence, claim.Job, claim.Epoch);
        return (await database.RunAsync(access, [hold, .. writes]).ConfigureAwait(false))[0][0].Long(0) == 1;
    }
}
