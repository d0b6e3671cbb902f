using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace SatCluster.Remote.Wire;

/// <summary>Waits for any number of jobs, by asking again and again about the oldest that have not ended.</summary>
internal static class JobFollower
{
    /// <summary>Well below the time after which a silent silo is given up.</summary>
    public const double PollSeconds = 5;

    // While more ids may come, a poll must not keep them waiting.
    private const double ShortPollSeconds = 0.25;

    // Each poll looks up its whole window, so after a meagre one more jobs are given time to end.
    private static readonly TimeSpan PausePerJob = TimeSpan.FromMilliseconds(0.1);

    public static async IAsyncEnumerable<IReadOnlyList<JobRow>> FollowAsync(
        Failover cluster,
        ChannelReader<string> ids,
        bool models,
        bool deleted,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        HashSet<string> window = [];
        while (window.Count > 0 || await ids.WaitToReadAsync(cancellation).ConfigureAwait(false))
        {
            while (window.Count < IClusterApi.MaxJobs && ids.TryRead(out string? id))
                window.Add(id);

            bool isSettled = window.Count == IClusterApi.MaxJobs || ids.Completion.IsCompleted;
            var request = new WaitRequest([.. window], isSettled ? PollSeconds : ShortPollSeconds, models, deleted);
            IReadOnlyList<JobRow> ended = await cluster
                .CallAsync(silo => silo.WaitAsync(request, cancellation), cancellation).ConfigureAwait(false);
            foreach (JobRow row in ended)
                window.Remove(row.Id);

            if (ended.Count > 0)
                yield return ended;
            if (ended.Count < window.Count)
                await Task.Delay(PausePerJob * window.Count, cancellation).ConfigureAwait(false);
        }
    }
}
