using System.Text;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>
/// Sorts and filters jobs for a table. An index for each order would cost every job that passes through the queue, so
/// most orders read the index entries of all the jobs that match.
/// </summary>
internal sealed class JobTable(ISqlDatabase database)
{
    private const int MostNamed = 3;

    public async Task<Rows<string>> SearchAsync(JobSearch search)
    {
        JobStatus[] statuses =
            [.. Enum.GetValues<JobStatus>().Where(status => search.Statuses is [] || search.Statuses.Contains(status))];
        (string filter, object[] terms) = JobConditions.Of(search.ToFilter(), database.Dialect);
        string matches = $"status IN ({string.Join(", ", statuses.Select(status => $"{status:D}"))}){filter}";
        var count = new Statement($"SELECT count(*) FROM jobs WHERE {matches}", terms);
        long total = (await database.ReadAsync(count).ConfigureAwait(false))[0].Long(0);
        if (search.Offset >= total)
            return new Rows<string>([], total);

        // A sort holds all rows up to the page's end, so it starts from the nearer end of the table.
        long limit = Math.Min(search.Limit, total - search.Offset);
        long behind = total - search.Offset - limit;
        bool isFlipped = behind < search.Offset;
        string direction = search.Descending == isFlipped ? "ASC" : "DESC";

        // The indexes give each status in order of submission.
        string column = ColumnOf(search.Order);
        string candidates = search.Order is JobOrder.Submitted or JobOrder.Status
            ? string.Join(" UNION ALL ", statuses.Select(status =>
                $"""
                SELECT * FROM (
                    SELECT {column} AS term, seq, status FROM jobs WHERE status = {status:D}{filter}
                    ORDER BY seq {direction} LIMIT $6 + $7) AS head
                """))
            : $"SELECT {column} AS term, seq, status FROM jobs WHERE {matches}";
        string order = $"ORDER BY term {direction}, seq {direction}";
        var page = new Statement(
            $"""
            SELECT (SELECT id FROM jobs WHERE status = page.status AND seq = page.seq)
            FROM ({candidates} {order} LIMIT $6 OFFSET $7) AS page {order}
            """,
            [.. terms, limit, isFlipped ? behind : search.Offset]);
        IEnumerable<string> ids = (await database.ReadAsync(page).ConfigureAwait(false)).Select(row => row.Text(0));
        return new Rows<string>([.. isFlipped ? ids.Reverse() : ids], total);
    }

    public async Task<IReadOnlyList<Named>> FindAsync(string name, string? prefix, bool isBatch)
    {
        // No digit comes after g, and no id before the empty one.
        string table = isBatch ? "batches" : "jobs";
        var query = new Statement(
            $"""
            SELECT id FROM (SELECT id FROM {table} WHERE id >= $1 AND id < $2 LIMIT $4) AS by_id
            UNION SELECT id FROM (SELECT id FROM {table} WHERE name = $3 LIMIT $4) AS by_name
            """,
            prefix ?? "", prefix is null ? "" : prefix + "g", Encoding.UTF8.GetBytes(name), MostNamed);
        return (await database.KeysAsync(query).ConfigureAwait(false)).ConvertAll(id => new Named(id, isBatch));
    }

    private static string ColumnOf(JobOrder order) => order switch
    {
        JobOrder.Name => "folded",
        JobOrder.Status => "status",
        JobOrder.Seconds => "seconds",
        JobOrder.Cubes => "cubes",
        JobOrder.Ticks => "ticks",
        JobOrder.Priority => "priority",
        _ => "seq",
    };
}
