using SatCluster.Grains.Interfaces.Jobs;

namespace SatCluster.Grains.Storage;

/// <summary>
/// Gives a rerun a copy of the work that its predecessor has kept. The predecessor can still be resumed.
/// </summary>
internal static class Inheritance
{
    private const int BytesPerCommit = 4 << 20;

    private static readonly PartKind[] Kinds =
    [
        PartKind.Problem, PartKind.Checkpoint, PartKind.Units, PartKind.Numbers, PartKind.ProofPiece, PartKind.Story,
        PartKind.Output, PartKind.CubeLog, PartKind.Learned,
    ];

    /// <summary>Does nothing if the heir has work of its own, or has had to start again. It blocks.</summary>
    public static void Take(IJobStore store, string predecessor, JobParts heir)
    {
        if (heir.Find(PartKey.ProblemHeader) is not null || heir.Find(PartKey.Warning) is not null
            || RestingEpoch() is not { } epoch || Read(PartKey.ProblemHeader) is not { } header)
        {
            return;
        }

        heir.ClearAsync().GetAwaiter().GetResult();
        (List<Part> copies, long bytes) = ([], 0);
        foreach (PartKey key in Kinds.SelectMany(kind => heir.Wait(() => store.ListPartsAsync(predecessor, kind))))
        {
            if (key == PartKey.ProblemHeader || Read(key) is not { } part)
                continue;

            copies.Add(part);
            if ((bytes += part.Bytes.Length) < BytesPerCommit)
                continue;

            heir.PutAsync(copies).GetAwaiter().GetResult();
            (copies, bytes) = ([], 0);
        }

        // Parts that were read while the predecessor was resumed or deleted need not fit together.
        if (RestingEpoch() == epoch)
            heir.PutAsync([.. copies, header]).GetAwaiter().GetResult();

        Part? Read(PartKey key) =>
            heir.Wait(() => store.GetPartAsync(predecessor, key)) is { } found ? new Part(key, found) : null;

        long? RestingEpoch() =>
            heir.Wait(() => store.GetJobsAsync([predecessor])) is [{ Status: JobStatus.Unknown } job]
                ? job.Epoch
                : null;
    }
}
