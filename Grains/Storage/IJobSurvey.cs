using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;

namespace SatCluster.Grains.Storage;

/// <summary>
/// What a store tells those who watch. No job depends on it, and a call may take time in proportion to the jobs that
/// it covers. It fails as <see cref="IJobStore"/> does.
/// </summary>
internal interface IJobSurvey
{
    Task<Backlog> MeasureBacklogAsync();

    /// <summary>The ids of the page's jobs, in order.</summary>
    Task<Rows<string>> SearchAsync(JobSearch search);

    /// <summary>The first few jobs or batches whose name is the text, or whose id starts with the prefix.</summary>
    Task<IReadOnlyList<Named>> FindAsync(string name, string? prefix, bool isBatch);

    /// <summary>The batch's jobs that ended with no answer, by <see cref="StoredJob.Sequence"/>.</summary>
    Task<Page<StoredJob>> ListUnsolvedAsync(string batch, long after, int limit);

    Task<BatchProgress?> GetProgressAsync(string batch);

    /// <summary>The newest first.</summary>
    Task<Rows<BatchProgress>> BrowseBatchesAsync(long offset, int limit);

    Task<CactusPoint[]> GetCactusAsync(string batch);

    /// <summary>Keeps a sample of the cluster's load, over the one that had its place in its series.</summary>
    Task PutSampleAsync(int series, int place, byte[] sample);

    /// <summary>In any order.</summary>
    Task<IReadOnlyList<byte[]>> ListSamplesAsync(int series);
}
