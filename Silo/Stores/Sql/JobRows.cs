using System.Text;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Grains.Interfaces.Surrogates;
using SatCluster.Grains.Storage;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>What the statements on jobs have in common.</summary>
internal static class JobRows
{
    /// <summary>
    /// The numbers of <see cref="JobStatus"/> and <see cref="PartKind"/>, for the text of statements.
    /// </summary>
    public const string Queued = "0", Running = "1", Solved = "(2, 3)", Unknown = "4", Cancelled = "6", Paused = "7",
        Warning = "9";

    /// <summary>
    /// The status, in a form that no index serves. With stale statistics a planner would otherwise look for one id
    /// among all the queued jobs.
    /// </summary>
    public const string PlainStatus = "status + 0";

    public const string Columns =
        "seq, id, name, batch, priority, formula, chunks, variables, literals, request, status, epoch, owner, "
        + "strikes, seconds, cubes, ticks, closed, outcome, submitted, ended, trace, account, precedence, "
        + "pause_reason, allowed_from, allowance, stored_bytes, quota, predecessor, counts";

    public static StoredJob ToJob(Row row) => new(
        row.Text(1), Encoding.UTF8.GetString(row.Bytes(2)), row.TextOrNull(3), row.Int(4),
        new FormulaKey(row.Text(5), row.Int(6), row.Int(7), row.Long(8)), row.Bytes(9))
    {
        Sequence = row.Long(0),
        Status = (JobStatus)row.Int(10),
        Epoch = row.Long(11),
        Owner = row.TextOrNull(12),
        Strikes = row.Int(13),
        Progress = new JobProgress(row.Double(14), row.Long(15), row.Long(16), row.Double(17))
        {
            Statistics = row.TextOrNull(30) is { } counts
                ? SolveStatisticsConverter.FromCounts(Array.ConvertAll(counts.Split(' '), long.Parse))
                : default,
        },
        Outcome = row.IsNull(18) ? null : row.Bytes(18),
        Submitted = row.Time(19),
        Ended = row.IsNull(20) ? null : row.Time(20),
        Trace = row.TextOrNull(21),
        User = row.Text(22),
        Precedence = row.Int(23),
        PauseReason = row.TextOrNull(24),
        Allowance = new Allowance(row.Double(25), row.IsNull(26) ? null : TimeSpan.FromSeconds(row.Double(26))),
        StoredBytes = row.Long(27),
        DiskQuota = row.IsNull(28) ? null : row.Long(28),
        Predecessor = row.TextOrNull(29),
    };

    /// <summary>The values of the columns seconds, cubes, ticks, closed and counts.</summary>
    public static object[] ToValues(JobProgress progress) =>
    [
        progress.Seconds, progress.Cubes, progress.Ticks, progress.Closed,
        string.Join(' ', SolveStatisticsConverter.ToCounts(progress.Statistics)),
    ];

    /// <summary>A name as it is searched and sorted. The databases do not agree on case beyond ASCII.</summary>
    public static byte[] Fold(string name) => Encoding.UTF8.GetBytes(name.ToLowerInvariant());

    /// <summary>From rows of a status and a count.</summary>
    public static JobCounts ToCounts(List<Row> rows)
    {
        long Of(JobStatus status) => rows.Where(row => row.Int(0) == (int)status).Sum(row => row.Long(1));
        return new JobCounts(
            Of(JobStatus.Queued), Of(JobStatus.Running), Of(JobStatus.Sat), Of(JobStatus.Unsat),
            Of(JobStatus.Unknown), Of(JobStatus.Error), Of(JobStatus.Cancelled))
        {
            Paused = Of(JobStatus.Paused),
        };
    }

    /// <summary>
    /// From up to one row more than <paramref name="limit"/>, each of which starts with its sequence.
    /// </summary>
    public static (List<Row> Rows, long? Next) ToPage(List<Row> rows, int limit) =>
        rows.Count > limit ? (rows[..limit], rows[limit - 1].Long(0)) : (rows, null);

    public static Statement Select(Dialect sql, IEnumerable<string> ids) =>
        new($"SELECT {Columns} FROM jobs WHERE id {sql.InList}", ids);

    /// <summary>Locks jobs in one fixed order, so that two writes of many jobs cannot deadlock.</summary>
    public static Statement Lock(Dialect sql, string condition, params object?[] arguments) => new(
        $"SELECT count(*) FROM (SELECT seq FROM jobs WHERE {condition} ORDER BY seq {sql.ForUpdate}) AS held",
        arguments);

    public static Statement Lock(Dialect sql, IEnumerable<string> ids) => Lock(sql, $"id {sql.InList}", (object)ids);

    public static async Task<List<Row>> ReadAsync(this ISqlDatabase database, Statement query) =>
        (await database.RunAsync(Access.Read, query).ConfigureAwait(false))[0];

    /// <summary>The first column of a query's rows.</summary>
    public static async Task<List<string>> KeysAsync(this ISqlDatabase database, Statement query) =>
        (await database.ReadAsync(query).ConfigureAwait(false)).ConvertAll(row => row.Text(0));

    public static long Now(this TimeProvider clock) => clock.GetUtcNow().ToUnixTimeMilliseconds();
}
