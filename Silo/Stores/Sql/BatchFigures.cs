using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;
using static SatCluster.Silo.Stores.Sql.JobRows;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>A batch's pace and its cactus plot. Both are summed up in the database, from the batch's index.</summary>
internal sealed class BatchFigures(ISqlDatabase database, TimeProvider clock)
{
    // With fewer endings than this in the window, the pace is that of all the batch's jobs.
    private const int EndingsForPace = 10;

    private static readonly TimeSpan Window = TimeSpan.FromMinutes(1);

    // Where the sums of a status have the number of its jobs and the first one's start: of all, and of the window's.
    private static readonly (int Count, int Start) All = (1, 3), Lately = (4, 5);

    public async Task<BatchProgress?> GetProgressAsync(string id) =>
        (await ProgressOfAsync(await database.ReadAsync(StoredBatches.Find(id)).ConfigureAwait(false))
            .ConfigureAwait(false)).SingleOrDefault();

    public async Task<Rows<BatchProgress>> BrowseAsync(long offset, int limit)
    {
        List<Row>[] results = await database.RunAsync(
            Access.Read,
            new Statement($"{StoredBatches.SelectBatches} ORDER BY seq DESC LIMIT $1 OFFSET $2", limit, offset),
            new Statement("SELECT count(*) FROM batches")).ConfigureAwait(false);
        return new Rows<BatchProgress>(await ProgressOfAsync(results[0]).ConfigureAwait(false), results[1][0].Long(0));
    }

    /// <summary>Times within about 3% of each other share a point, which is exact for the slowest of them.</summary>
    public async Task<CactusPoint[]> GetCactusAsync(string id)
    {
        var query = new Statement(
            $"""
            SELECT count(*), max(seconds) FROM jobs WHERE batch = $1 AND status IN {Solved}
            GROUP BY floor(32 * ln(seconds + 0.001)) ORDER BY 2
            """,
            id);
        long solved = 0;
        return [.. (await database.ReadAsync(query).ConfigureAwait(false))
            .Select(row => new CactusPoint(solved += row.Long(0), row.Double(1)))];
    }

    private static BatchProgress ToProgress(BatchView batch, List<Row> byStatus, DateTimeOffset now)
    {
        JobCounts jobs = batch.Jobs;
        long toCome = batch.IsArriving ? Math.Max(0, batch.Expected - jobs.Total) : 0;
        long left = jobs.Queued + jobs.Running + jobs.Paused + toCome;

        // A cancelled job says nothing of how long the others take.
        List<Row> ran = byStatus.FindAll(status => (JobStatus)status.Int(0) is >= JobStatus.Sat and <= JobStatus.Error);
        if (left == 0 && !batch.IsArriving)
        {
            DateTimeOffset end = byStatus.Select(status => status.Time(2)).Append(batch.Created).Max();
            return new BatchProgress(batch)
            {
                Elapsed = end - batch.Created,
                JobsPerSecond = PaceOf(ran, All, batch.Created, end),
                TimeLeft = TimeSpan.Zero,
            };
        }

        double pace = ran.Sum(status => status.Long(Lately.Count)) >= EndingsForPace
            ? PaceOf(ran, Lately, now - batch.Created > Window ? now - Window : batch.Created, now)
            : PaceOf(ran, All, batch.Created, now);
        return new BatchProgress(batch)
        {
            Elapsed = now > batch.Created ? now - batch.Created : TimeSpan.Zero,
            JobsPerSecond = pace,
            TimeLeft = left > jobs.Paused && left / pace < TimeSpan.MaxValue.TotalSeconds
                ? TimeSpan.FromSeconds(left / pace)
                : null,
            Priority = ((JobStatus[])[JobStatus.Running, JobStatus.Queued, JobStatus.Paused])
                .SelectMany(open => byStatus.Where(status => status.Int(0) == (int)open))
                .Select(status => (int?)status.Int(6)).FirstOrDefault(),
        };
    }

    /// <summary>The time before the first of these jobs began was spent in the queue, and does not count.</summary>
    private static double PaceOf(List<Row> ran, (int Count, int Start) jobs, DateTimeOffset from, DateTimeOffset until)
    {
        if (ran.FindAll(status => status.Long(jobs.Count) > 0) is not [_, ..] some)
            return 0;

        double start = Math.Max(from.ToUnixTimeMilliseconds(), some.Min(status => status.Double(jobs.Start)));
        return 1000 * some.Sum(status => status.Long(jobs.Count)) / Math.Max(1, until.ToUnixTimeMilliseconds() - start);
    }

    private async Task<BatchProgress[]> ProgressOfAsync(List<Row> batches)
    {
        DateTimeOffset now = clock.GetUtcNow();
        List<Row>[] sums = await database.RunAsync(Access.Read, batches.ConvertAll(batch => new Statement(
            """
            SELECT status, jobs, latest, began, lately, began_lately, (
                SELECT priority FROM jobs WHERE batch = $1 AND status = sums.status ORDER BY seq LIMIT 1)
            FROM (
                SELECT status, count(*) AS jobs, max(ended) AS latest, min(ended - 1000 * seconds) AS began,
                    count(*) FILTER (WHERE ended > $2) AS lately,
                    min(ended - 1000 * seconds) FILTER (WHERE ended > $2) AS began_lately
                FROM jobs WHERE batch = $1 GROUP BY status) AS sums
            """,
            batch.Text(1), (now - Window).ToUnixTimeMilliseconds()))).ConfigureAwait(false);
        List<Row>[] reruns = await database
            .RunAsync(Access.Read, batches.ConvertAll(batch => StoredBatches.RerunsOf(batch.Text(1))))
            .ConfigureAwait(false);
        return [.. batches.Select((batch, index) =>
            ToProgress(StoredBatches.ToView(batch, sums[index], reruns[index], now), sums[index], now))];
    }
}
