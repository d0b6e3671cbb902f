using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Grains.Storage;
using static SatCluster.Silo.Stores.Sql.JobRows;

namespace SatCluster.Silo.Stores.Sql;

/// <summary>The survey of a job store on either database.</summary>
internal sealed class SqlJobSurvey(ISqlDatabase database, TimeProvider clock) : IJobSurvey
{
    private static readonly JobStatus[] Unsolved = [JobStatus.Unknown, JobStatus.Error, JobStatus.Cancelled];

    private readonly JobQueries _queries = new(database);
    private readonly JobTable _table = new(database);
    private readonly BatchFigures _batches = new(database, clock);

    public async Task<Backlog> MeasureBacklogAsync()
    {
        var query = new Statement(
            $"""
            SELECT (SELECT count(*) FROM jobs WHERE status = {Queued}),
                (SELECT count(*) FROM jobs WHERE status = {Running}),
                (SELECT submitted FROM jobs WHERE status = {Queued} ORDER BY seq LIMIT 1)
            """);
        Row row = (await database.ReadAsync(query).ConfigureAwait(false))[0];
        return new Backlog(row.Long(0), row.Long(1), row.IsNull(2) ? TimeSpan.Zero : clock.GetUtcNow() - row.Time(2));
    }

    public Task<Rows<string>> SearchAsync(JobSearch search) => _table.SearchAsync(search);

    public Task<IReadOnlyList<Named>> FindAsync(string name, string? prefix, bool isBatch) =>
        _table.FindAsync(name, prefix, isBatch);

    public Task<Page<StoredJob>> ListUnsolvedAsync(string batch, long after, int limit) =>
        _queries.ListAsync(new JobFilter(batch), Unsolved, after, limit);

    public Task<BatchProgress?> GetProgressAsync(string batch) => _batches.GetProgressAsync(batch);

    public Task<Rows<BatchProgress>> BrowseBatchesAsync(long offset, int limit) => _batches.BrowseAsync(offset, limit);

    public Task<CactusPoint[]> GetCactusAsync(string batch) => _batches.GetCactusAsync(batch);

    public Task PutSampleAsync(int series, int place, byte[] sample) => database.RunAsync(
        Access.Write,
        new Statement(
            "INSERT INTO samples VALUES ($1, $2, $3) ON CONFLICT (series, place) DO UPDATE SET bytes = excluded.bytes",
            series, place, sample));

    public async Task<IReadOnlyList<byte[]>> ListSamplesAsync(int series)
    {
        var query = new Statement("SELECT bytes FROM samples WHERE series = $1", series);
        return (await database.ReadAsync(query).ConfigureAwait(false)).ConvertAll(row => row.Bytes(0));
    }
}
