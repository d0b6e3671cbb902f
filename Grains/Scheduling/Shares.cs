using SatCluster.Grains.Storage;

namespace SatCluster.Grains.Scheduling;

/// <summary>
/// Who competes for threads: users, then a user's batches, and then the user's jobs of no batch, which together count
/// as one batch. The jobs of a batch do not compete: the oldest go first.
/// </summary>
internal static class Shares
{
    public static string UserOf(StoredJob job) => $"/{job.User}";

    public static string BatchOf(StoredJob job) => job.Batch ?? $"/{job.User}/";

    /// <summary>The names of the job's shares, from the widest.</summary>
    public static string[] Of(StoredJob job) =>
        job.Batch is null ? [UserOf(job), BatchOf(job), job.Id] : [UserOf(job), BatchOf(job)];

    /// <summary>The widest shares in which two jobs differ; null if they are of one batch, or are one job.</summary>
    public static (string First, string Second)? Rivals(StoredJob first, StoredJob second) =>
        Of(first).Zip(Of(second)).Where(pair => pair.First != pair.Second).Cast<(string, string)?>().FirstOrDefault();

    /// <summary>
    /// Positive if the first job's priority beats the second's. Only its precedence counts against other users.
    /// </summary>
    public static int Compare(StoredJob first, StoredJob second) => first.User == second.User
        ? (first.Precedence, first.Priority).CompareTo((second.Precedence, second.Priority))
        : first.Precedence.CompareTo(second.Precedence);
}
