using SatCluster.Grains.Storage;
using static SatCluster.Silo.Stores.Sql.JobRows;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>Deletes what is no longer wanted, a little at a time so that no other write waits long.</summary>
internal sealed class Pruning(ISqlDatabase database, TimeProvider clock)
{
    public const int Slice = 500;

    private const int PartsPerSlice = 128;

    // As the index jobs_to_tidy has it: the job has ended for good.
    private const string IsUntidy = $"untidy = 1 AND {PlainStatus} IN (2, 3, 5, 6)";

    // Story and cube log always stay. Model, proof and output stay unless the job was cancelled.
    private const string Leftovers = $"""
        FROM jobs JOIN parts ON job = id WHERE id = $1 AND {IsUntidy}
        AND kind NOT IN (7, 10) AND (kind NOT IN (5, 6, 8) OR {PlainStatus} = {Cancelled})
        """;

    // Time enough between a formula's upload and the submission of its job.
    private static readonly TimeSpan FormulaGrace = TimeSpan.FromHours(1);

    // Longer than a frozen silo could be expected to come back after.
    private static readonly TimeSpan EpochMemory = TimeSpan.FromDays(7);

    private readonly Dialect _sql = database.Dialect;
    private long _lastIdleSince;

    public async Task RunAsync(TimeSpan retention)
    {
        long cutoff = clock.Now() - (long)retention.TotalMilliseconds;
        var expired = new Statement("SELECT id FROM jobs WHERE ended < $1 ORDER BY ended LIMIT $2", cutoff, Slice);

        // Meanwhile a user may have resumed one of them, or submitted it anew after another silo pruned it.
        while (await database.KeysAsync(expired).ConfigureAwait(false) is [_, ..] ids)
            await RemoveAsync(ids, endedBefore: cutoff).ConfigureAwait(false);
        await DeleteUnusedAsync("batches", "id", "created", "batch", cutoff).ConfigureAwait(false);

        // This looks at every formula, so it is not done at every call.
        long idleSince = clock.Now() - (long)FormulaGrace.TotalMilliseconds;
        if (idleSince - Volatile.Read(ref _lastIdleSince) < FormulaGrace.TotalMilliseconds)
            return;

        await DeleteUnusedAsync("formulas", "hash", "used", "formula", idleSince).ConfigureAwait(false);
        await database.RunAsync(
            Access.LongWrite,
            new Statement(
                "DELETE FROM deleted_jobs WHERE deleted < $1", clock.Now() - (long)EpochMemory.TotalMilliseconds))
            .ConfigureAwait(false);
        Volatile.Write(ref _lastIdleSince, idleSince);
    }

    /// <summary>Deletes the working data of all jobs that have ended for good, whoever ended them.</summary>
    public async Task TidyAsync()
    {
        var untidy = new Statement($"SELECT id FROM jobs WHERE {IsUntidy} LIMIT $1", Slice);
        while (await database.KeysAsync(untidy).ConfigureAwait(false) is [_, ..] ids)
        {
            foreach (string id in ids)
                await TidyAsync(id).ConfigureAwait(false);
        }
    }

    /// <summary>For jobs that have all ended.</summary>
    public async Task DeleteAsync(JobScope jobs)
    {
        string within = jobs.IsBatch ? "batch" : "id";
        var next = new Statement(
            $"SELECT id, formula FROM jobs WHERE {within} = $1 AND ended + 0 > 0 LIMIT $2", jobs.Id, Slice);
        while (await database.ReadAsync(next).ConfigureAwait(false) is [_, ..] rows)
        {
            await RemoveAsync(rows.ConvertAll(row => row.Text(0)), endedBefore: long.MaxValue).ConfigureAwait(false);
            var formulas = new Statement(
                $"DELETE FROM formulas WHERE hash {_sql.InList} AND awaited = 0 AND {Unused("formula", "hash")}",
                rows.Select(row => row.Text(1)));
            await database.RunAsync(Access.LongWrite, formulas).ConfigureAwait(false);
        }

        if (jobs.IsBatch)
        {
            var batch = new Statement($"DELETE FROM batches WHERE id = $1 AND {Unused("batch", "$1")}", jobs.Id);
            await database.RunAsync(Access.Write, batch).ConfigureAwait(false);
        }
    }

    private static string Unused(string reference, string key) =>
        $"(SELECT 1 FROM jobs WHERE {reference} = {key} LIMIT 1) IS NULL";

    private async Task TidyAsync(string id)
    {
        Statement[] slice =
        [
            Lock(_sql, [id]),
            new(
                $"""
                DELETE FROM parts WHERE job = $1
                AND (kind, series, place) IN (SELECT kind, series, place {Leftovers} LIMIT $2)
                """,
                id, PartsPerSlice),
            new(
                $"""
                UPDATE jobs SET untidy = 0, stored_bytes = {StoredParts.BytesOfJob}
                WHERE id = $1 AND {IsUntidy} AND NOT EXISTS (SELECT 1 {Leftovers})
                """,
                id),
            new($"SELECT 1 FROM jobs WHERE id = $1 AND {IsUntidy}", id),
        ];
        while ((await database.RunAsync(Access.LongWrite, slice).ConfigureAwait(false))[^1].Count > 0)
        {
        }
    }

    /// <summary>
    /// A run may outlive its job, whose id may be used again. So the epoch of a job that was stopped or run twice is
    /// remembered, and a new job of that id goes on from it.
    /// </summary>
    private Task<List<Row>[]> RemoveAsync(List<string> ids, long endedBefore)
    {
        string still = $"id {_sql.InList} AND ended + 0 < $2";
        return database.RunAsync(
            Access.LongWrite,
            Lock(_sql, still, ids, endedBefore),
            new Statement($"DELETE FROM parts WHERE job IN (SELECT id FROM jobs WHERE {still})", ids, endedBefore),
            new Statement($"DELETE FROM answers WHERE job IN (SELECT id FROM jobs WHERE {still})", ids, endedBefore),
            new Statement(
                $"""
                INSERT INTO deleted_jobs SELECT id, epoch, $3 FROM jobs
                WHERE {still} AND epoch > CASE WHEN {PlainStatus} >= {Cancelled} THEN 0 ELSE 1 END
                ON CONFLICT (id) DO UPDATE SET epoch = excluded.epoch, deleted = excluded.deleted
                """,
                ids, endedBefore, clock.Now()),
            new Statement($"DELETE FROM jobs WHERE {still}", ids, endedBefore));
    }

    private async Task DeleteUnusedAsync(string table, string key, string time, string reference, long cutoff)
    {
        string unused = $"{time} < $2 AND {Unused(reference, $"{table}.{key}")}";
        string next = $"SELECT {key} FROM {table} WHERE {key} > $1 ORDER BY {key} LIMIT $2";
        for (string after = "";
            await database.KeysAsync(new(next, after, Slice)).ConfigureAwait(false) is [_, ..] keys;)
        {
            var delete = new Statement($"DELETE FROM {table} WHERE {key} {_sql.InList} AND {unused}", keys, cutoff);
            await database.RunAsync(Access.LongWrite, delete).ConfigureAwait(false);
            after = keys[^1];
        }
    }
}
