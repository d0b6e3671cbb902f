using System.Diagnostics;
using System.Text;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;
using static SatCluster.Silo.Stores.Sql.JobRows;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>Admits new jobs to the queue.</summary>
/// <remarks>
/// The checks are a read before the write. Should a batch or a formula be pruned between the two, a foreign key fails
/// the write, and the caller's next try gets the refusal.
/// </remarks>
internal sealed class JobIntake(ISqlDatabase database, StoredFormulas formulas, StoreSpace space, TimeProvider clock)
{
    // A count stays good for a time in proportion to its cost, so a long queue is not counted for every job.
    private static readonly TimeSpan TrustPerQueuedJob = TimeSpan.FromMicroseconds(2);

    private static readonly Statement QueueSpan = new(
        $"""
        SELECT coalesce((SELECT max(seq) FROM jobs WHERE status = {Queued})
            - (SELECT min(seq) FROM jobs WHERE status = {Queued}) + 1, 0)
        """);

    private volatile QueueCount _lastCount = new(0, 0);

    public async Task<IReadOnlyList<StoredJob>> AddAsync(IReadOnlyList<NewJob> jobs, long queueLimit)
    {
        List<Row>[] found = await database
            .RunAsync(Access.Read, Select(database.Dialect, jobs.Select(job => job.Id)), QueueSpan)
                .ConfigureAwait(false);
        Dictionary<string, StoredJob> stored = found[0].Select(ToJob).ToDictionary(job => job.Id);
        NewJob[] fresh = [.. jobs.Where(job => !stored.ContainsKey(job.Id)).DistinctBy(job => job.Id)];
        if (fresh.Length > 0)
        {
            await RequireReferencesAsync(fresh).ConfigureAwait(false);

            // The span of the queue's sequence numbers bounds its length, and takes two look-ups.
            if (found[1][0].Long(0) >= queueLimit && await CountQueueAsync().ConfigureAwait(false) >= queueLimit)
                throw new GatewayException(Refusal.QueueFull, $"the queue is full: its limit is {queueLimit} jobs");

            List<Row>[] results = await space.FillAsync(() => InsertAsync(fresh)).ConfigureAwait(false);
            foreach (StoredJob job in results[^1].Select(ToJob))
                stored[job.Id] = job;
            if (Array.Find(fresh, job => !stored.ContainsKey(job.Id)) is { } late)
                throw WasCancelled(late.Batch!);
        }

        return [.. jobs.Select(job => stored[job.Id])];
    }

    private static GatewayException WasCancelled(string batch) =>
        new(Refusal.Conflict, $"batch {batch} was cancelled");

    /// <summary>It takes its batch's status, if that is not cancelled.</summary>
    private static Statement Insert(NewJob job, long now) => new(
        $"""
        INSERT INTO jobs (
            id, name, batch, priority, formula, chunks, variables, literals, request, submitted, folded, trace, account,
            precedence, quota, status, pause_reason, ended, epoch)
        SELECT $1, $2, nullif($3, ''), $4, $5, $6, $7, $8, $9, $10, $11, nullif($12, ''), $13, $14,
            nullif($15, 0), status,
            CASE WHEN status = {Paused} THEN 'its batch is paused' END, CASE WHEN status = {Paused} THEN $10 END,
            coalesce((SELECT epoch FROM deleted_jobs WHERE id = $1), 0)
        FROM (SELECT coalesce((SELECT status FROM batches WHERE id = $3), {Queued}) AS status) AS terms
        WHERE status <> {Cancelled} ON CONFLICT (id) DO NOTHING
        """,
        job.Id, Encoding.UTF8.GetBytes(job.Name), job.Batch ?? "", job.Priority, job.Formula.Hash, job.Formula.Chunks,
        job.Formula.Variables, job.Formula.Literals, job.Request, now, Fold(job.Name), job.Trace ?? "", job.User,
        job.Precedence, job.DiskQuota ?? 0);

    /// <summary>The second statement is for a predecessor that has a stored problem to go on from.</summary>
    private static Statement[] Succeed(NewJob job) => job.Predecessor is not { } earlier ? [] :
    [
        new(
            """
            UPDATE jobs SET predecessor = $2, origin = (SELECT coalesce(origin, id) FROM jobs WHERE id = $2)
            WHERE id = $1
            """,
            job.Id, earlier.Id),
        new(
            $"""
            UPDATE jobs SET (seconds, allowed_from, cubes, ticks, closed, counts) = (
                SELECT seconds, seconds, cubes, ticks, closed, counts FROM jobs WHERE id = $2)
            WHERE id = $1 AND {PlainStatus} = {Queued} AND EXISTS (
                SELECT 1 FROM jobs JOIN parts ON job = id
                WHERE id = $2 AND {PlainStatus} = {Unknown} AND kind = {PartKind.Problem:D} AND series = 0)
            """,
            job.Id, earlier.Id),
    ];

    private async Task RequireReferencesAsync(NewJob[] jobs)
    {
        HashSet<string> brought = [.. jobs.Where(job => job.Content is not null).Select(job => job.Formula.Hash)];
        NewJob[] joining = [.. jobs.Where(job => job.Batch is not null).DistinctBy(job => (job.Batch, job.BatchName))];
        FormulaKey[] uploaded = [.. jobs.Select(job => job.Formula)
            .Where(formula => !formula.IsLent && !brought.Contains(formula.Hash)).Distinct()];
        List<Row>[] results = await database.RunAsync(
            Access.Read,
            [.. joining.Select(job => StoredBatches.Find(job.Batch!)), .. uploaded.Select(StoredFormulas.IfWhole)])
            .ConfigureAwait(false);
        foreach ((NewJob job, List<Row> batch) in joining.Zip(results))
        {
            if (batch is [] && job.BatchName is null)
                throw new GatewayException(Refusal.NotFound, $"there is no batch {job.Batch}");
            if (batch.Any(StoredBatches.IsCancelled))
                throw WasCancelled(job.Batch!);
        }

        if (Array.FindIndex(results[joining.Length..], rows => rows is []) is >= 0 and var missing)
            throw new GatewayException(Refusal.NotFound, $"there is no formula {uploaded[missing].Hash}");
    }

    private async Task<long> CountQueueAsync()
    {
        QueueCount last = _lastCount;
        if (Stopwatch.GetElapsedTime(last.Timestamp) < TrustPerQueuedJob * last.Jobs)
            return last.Jobs;

        var query = new Statement($"SELECT count(*) FROM jobs WHERE status = {Queued}");
        long count = (await database.ReadAsync(query).ConfigureAwait(false))[0].Long(0);
        _lastCount = new QueueCount(count, Stopwatch.GetTimestamp());
        return count;
    }

    private async Task<List<Row>[]> InsertAsync(NewJob[] jobs)
    {
        // In order of hash, so that two submissions lock their common formulas in the same order.
        List<Statement> brought = await formulas.StageAsync(
        [
            .. jobs.Where(job => job.Content is not null).DistinctBy(job => job.Formula.Hash)
                .OrderBy(job => job.Formula.Hash, StringComparer.Ordinal)
                .Select(job => (job.Formula.Hash, 0, job.Content!)),
        ]).ConfigureAwait(false);
        long now = clock.Now();
        List<Statement> statements =
        [
            .. jobs.Where(job => job is { Batch: not null, BatchName: not null }).DistinctBy(job => job.Batch)
                .Select(job => StoredBatches.Put(job.Batch!, job.BatchName!, job.User, job.Predecessor?.Batch, now)),

            // Whoever pauses or cancels the batch then finds these jobs.
            new(
                $"SELECT 1 FROM batches WHERE id {database.Dialect.InList} {database.Dialect.ForShare}",
                jobs.Select(job => job.Batch).OfType<string>().Distinct()),
            .. brought,
            .. jobs.SelectMany(IEnumerable<Statement> (job) => [Insert(job, now), .. Succeed(job)]),
            new(
                $"UPDATE formulas SET awaited = 0 WHERE hash {database.Dialect.InList} AND awaited = 1",
                jobs.Select(job => job.Formula.Hash).Distinct()),
            Select(database.Dialect, jobs.Select(job => job.Id)),
        ];
        return await database.RunAsync(Access.Fill, statements).ConfigureAwait(false);
    }

    private sealed record QueueCount(long Jobs, long Timestamp);
}
