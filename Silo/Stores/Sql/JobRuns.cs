using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;
using static SatCluster.Silo.Stores.Sql.JobRows;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>Claims, and all that is written under one.</summary>
/// <remarks>
/// Each transaction first locks its jobs' rows. So a claim holds for all its statements or for none, and the next
/// claim waits for its commit.
/// </remarks>
internal sealed class JobRuns(ISqlDatabase database, TimeProvider clock, StoredParts storedParts, Pruning pruning)
{
    public const string Fence = $"id = $1 AND epoch = $2 AND {PlainStatus} = {Running}";
    public const string IfHeld = $"EXISTS (SELECT 1 FROM jobs WHERE {Fence})";

    private const string SetProgress = "seconds = $3, cubes = $4, ticks = $5, closed = $6, counts = $7";
    private const string Reason = "coalesce(nullif($4, ''), pause_reason)";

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

    public Task RequeueAsync(IReadOnlyList<Claim> claims, bool strike, string? pauseReason) => database.RunAsync(
        Access.Write,
        [
            Lock(_sql, claims.Select(claim => claim.Job)),
            .. claims.Select(claim => new Statement(
                $"""
                UPDATE jobs SET owner = NULL, strikes = strikes + $3, pause_reason = {Reason},
                    status = CASE WHEN {Reason} IS NULL THEN {Queued} ELSE {Paused} END,
                    ended = CASE WHEN {Reason} IS NOT NULL THEN $5 END
                WHERE {Fence}
                """,
                claim.Job, claim.Epoch, strike ? 1 : 0, pauseReason ?? "", clock.Now())),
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

        // Their parts are small, and go into the rows: a job must be able to end when the blobs are full or away.
        foreach ((Claim claim, var status, var progress, byte[] outcome, IReadOnlyList<Part> parts) in endings)
        {
            statements.AddRange(parts.SelectMany(part => StoredParts.Put(claim, part, new Content(part.Bytes))));
            statements.Add(new Statement(
                $"""
                UPDATE jobs SET {SetProgress}, status = $8, outcome = $9, ended = $10, owner = NULL, pause_reason = NULL
                WHERE {Fence}
                """,
                [claim.Job, claim.Epoch, .. ToValues(progress), status, outcome, clock.Now()]));
        }

        // Apart from the results, which must not wait for gigabytes of proof pieces to go.
        statements.Add(new Statement($"SELECT 1 FROM jobs WHERE id {_sql.InList} AND untidy + 0 = 1", (object)ids));
        if ((await database.RunAsync(Access.Write, statements).ConfigureAwait(false))[^1].Count > 0)
            await pruning.TidyAsync().ConfigureAwait(false);
    }

    public async Task<bool> PutPartsAsync(Claim claim, IReadOnlyList<Part> parts, Standing? standing)
    {
        List<Statement> writes =
        [
            .. await storedParts.StageAsync(claim, parts).ConfigureAwait(false),
            new($"UPDATE jobs SET untidy = 1 WHERE {Fence} AND untidy = 0", claim.Job, claim.Epoch),
        ];
        if (standing is (var progress, var strikes))
        {
            writes.Add(new Statement(
                $"UPDATE jobs SET {SetProgress}, strikes = $8 WHERE {Fence}",
                [claim.Job, claim.Epoch, .. ToValues(progress), strikes]));
        }

        return await WriteUnderAsync(claim, parts is [] ? Access.Write : Access.Fill, writes).ConfigureAwait(false);
    }

    public Task<bool> ClearPartsAsync(Claim claim) => WriteUnderAsync(
        claim,
        Access.LongWrite,
        [
            new($"DELETE FROM parts WHERE job = $1 AND kind <> {Warning} AND {IfHeld}", claim.Job, claim.Epoch),
            new($"UPDATE jobs SET stored_bytes = {StoredParts.BytesOfJob} WHERE {Fence}", claim.Job, claim.Epoch),
        ]);

    private async Task<bool> WriteUnderAsync(Claim claim, Access access, List<Statement> writes)
    {
        Statement hold = Lock(_sql, Fence, claim.Job, claim.Epoch);
        return (await database.RunAsync(access, [hold, .. writes]).ConfigureAwait(false))[0][0].Long(0) == 1;
    }
}
