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
internal sealed class JobIntake(ISqlDatabase database, TimeProvider clock)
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

            List<Row>[] results = await database.RunAsync(Access.Write, Insertion(fresh)).ConfigureAwait(false);
            foreach (StoredJob job in results[^1].Select(ToJob))
                stored[job.Id] = job;
        }

        return [.. jobs.Select(job => stored[job.Id])];
    }

    private async Task RequireReferencesAsync(NewJob[] jobs)
    {
        HashSet<string> brought = [.. jobs.Where(job => job.Content is not null).Select(job => job.Formula.Hash)];
        (string Name, Statement Query)[] needs =
        [
            .. jobs.Where(job => job.BatchName is null).Select(job => job.Batch).OfType<string>().Distinct()
                .Select(batch => ($"batch {batch}", StoredBatches.Find(batch))),
            .. jobs.Select(job => job.Formula).Where(formula => !formula.IsLent && !brought.Contains(formula.Hash))
                .Distinct().Select(formula => ($"formula {formula.Hash}", StoredFormulas.IfWhole(formula))),
        ];
        List<Row>[] results =
            await database.RunAsync(Access.Read, Array.ConvertAll(needs, need => need.Query)).ConfigureAwait(false);
        if (Array.FindIndex(results, rows => rows.Count == 0) is >= 0 and var missing)
            throw new GatewayException(Refusal.NotFound, $"there is no {needs[missing].Name}");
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

    private List<Statement> Insertion(NewJob[] jobs)
    {
        long now = clock.Now();
        return
        [
            .. jobs.Where(job => job is { Batch: not null, BatchName: not null }).DistinctBy(job => job.Batch)
                .Select(job => StoredBatches.Put(job.Batch!, job.BatchName!, now)),

            // In order of hash, so that two submissions lock their common formulas in the same order.
            .. jobs.Where(job => job.Content is not null).DistinctBy(job => job.Formula.Hash)
                .OrderBy(job => job.Formula.Hash, StringComparer.Ordinal)
                .SelectMany(job => StoredFormulas.Put(job.Formula.Hash, 0, job.Content!, now)),
            .. jobs.Select(job => new Statement(
                """
                INSERT INTO jobs (
                    id, name, batch, priority, formula, chunks, variables, literals, request, submitted, folded, trace)
                VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12) ON CONFLICT (id) DO NOTHING
                """,
                job.Id, Encoding.UTF8.GetBytes(job.Name), job.Batch, job.Priority, job.Formula.Hash, job.Formula.Chunks,
                job.Formula.Variables, job.Formula.Literals, job.Request, now, Fold(job.Name), job.Trace)),
            Select(database.Dialect, jobs.Select(job => job.Id)),
        ];
    }

    private sealed record QueueCount(long Jobs, long Timestamp);
}
