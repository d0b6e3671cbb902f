using static SatCluster.Silo.Stores.Sql.JobRows;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>Deletes what is past its retention, a little at a time so that no other write waits long.</summary>
internal sealed class Pruning(ISqlDatabase database, TimeProvider clock)
{
    public const int Slice = 500;

    // Time enough between a formula's upload and the submission of its job.
    private static readonly TimeSpan FormulaGrace = TimeSpan.FromHours(1);

    private readonly Dialect _sql = database.Dialect;
    private long _lastIdleSince;

    public async Task RunAsync(TimeSpan retention)
    {
        long cutoff = clock.Now() - (long)retention.TotalMilliseconds;
        var expired = new Statement("SELECT id FROM jobs WHERE ended < $1 ORDER BY ended LIMIT $2", cutoff, Slice);
        while (await KeysAsync(expired).ConfigureAwait(false) is [_, ..] ids)
        {
            // Another silo may have pruned one of them meanwhile, and a user submitted it anew.
            string still = $"id {_sql.InList} AND ended + 0 < $2";
            await database.RunAsync(
                Access.LongWrite,
                Lock(_sql, still, ids, cutoff),
                new Statement($"DELETE FROM parts WHERE job IN (SELECT id FROM jobs WHERE {still})", ids, cutoff),
                new Statement($"DELETE FROM answers WHERE job IN (SELECT id FROM jobs WHERE {still})", ids, cutoff),
                new Statement($"DELETE FROM jobs WHERE {still}", ids, cutoff)).ConfigureAwait(false);
        }

        await DeleteUnusedAsync("batches", "id", "created", "batch", cutoff).ConfigureAwait(false);

        // This looks at every formula, so it is not done at every call.
        long idleSince = clock.Now() - (long)FormulaGrace.TotalMilliseconds;
        if (idleSince - Volatile.Read(ref _lastIdleSince) < FormulaGrace.TotalMilliseconds)
            return;

        await DeleteUnusedAsync("formulas", "hash", "used", "formula", idleSince).ConfigureAwait(false);
        Volatile.Write(ref _lastIdleSince, idleSince);
    }

    private async Task DeleteUnusedAsync(string table, string key, string time, string reference, long cutoff)
    {
        string unused = $"{time} < $2 AND (SELECT 1 FROM jobs WHERE {reference} = {table}.{key} LIMIT 1) IS NULL";
        string next = $"SELECT {key} FROM {table} WHERE {key} > $1 ORDER BY {key} LIMIT $2";
        for (string after = ""; await KeysAsync(new(next, after, Slice)).ConfigureAwait(false) is [_, ..] keys;)
        {
            var delete = new Statement($"DELETE FROM {table} WHERE {key} {_sql.InList} AND {unused}", keys, cutoff);
            await database.RunAsync(Access.LongWrite, delete).ConfigureAwait(false);
            after = keys[^1];
        }
    }

    private async Task<List<string>> KeysAsync(Statement query) =>
        (await database.ReadAsync(query).ConfigureAwait(false)).ConvertAll(row => row.Text(0));
}
