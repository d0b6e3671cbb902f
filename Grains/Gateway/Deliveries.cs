using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Grains.Gateway;

/// <summary>
/// Hands out what a job has found or left open. The caller reads the row first, so a job that had ended then has all
/// its parts now.
/// </summary>
internal sealed class Deliveries(IJobStore store, Records records)
{
    public async Task<byte[]> ReadResultAsync(StoredJob row, PartKind kind, int index)
    {
        // Until a job has ended, a part may be that of a run that failed.
        JobView job = records.ViewOf(row);
        (string name, int chunks) = kind == PartKind.Model ? ("model", job.ModelChunks) : ("proof", job.ProofChunks);
        if (chunks == 0)
            throw Lacks(job, name, kind == PartKind.Proof && !job.Spec.Proof ? "it did not ask for one" : null);

        return (index >= 0 && index < chunks ? await store.GetPartAsync(job.Id, new PartKey(kind, 0, index)) : null)
            ?? throw NoChunk(row, name, index);
    }

    public Task<Page<byte[]>> ReadOutputAsync(StoredJob row, long after)
    {
        JobView job = records.ViewOf(row);
        if (job.Spec.Options.Kind != JobKind.List)
            throw new GatewayException(Refusal.NotFound, $"job {job.Id} lists no models: it lacks kind=list");
        if (job.Status == JobStatus.Cancelled)
            throw new GatewayException(Refusal.Conflict, $"job {job.Id} was cancelled, which deleted its models");
        return ReadPieceAsync(job, PartKind.Output, after);
    }

    public async Task<Page<CubeRecord>> ReadCubeLogAsync(StoredJob row, long after)
    {
        JobView job = records.ViewOf(row);
        Page<byte[]> page = job.Spec.LogsCubes
            ? await ReadPieceAsync(job, PartKind.CubeLog, after)
            : throw Lacks(job, "cube log", "it did not ask for one");
        return new Page<CubeRecord>([.. page.Items.SelectMany(records.Read<CubeRecord[]>)], page.Next);
    }

    public Task<byte[]?> ReadCheckpointAsync(StoredJob row)
    {
        JobView job = records.ViewOf(row);
        return job.Spec.Options.Kind != JobKind.Solve
            || job.Status is JobStatus.Sat or JobStatus.Error or JobStatus.Cancelled
            ? throw Lacks(job, "open cubes", reason: null)
            : store.GetPartAsync(job.Id, PartKey.Checkpoint);
    }

    public async Task<byte[]> ReadFormulaAsync(StoredJob row, int index) =>
        await store.GetFormulaChunkAsync(row.Formula.Hash, index) ?? throw NoChunk(row, "stored formula", index);

    private static GatewayException NoChunk(StoredJob job, string name, int index) =>
        new(Refusal.NotFound, $"the {name} of job {job.Id} has no chunk {index}");

    private static GatewayException Lacks(JobView job, string name, string? reason)
    {
        reason ??= job.Spec.Options.Kind != JobKind.Solve
            ? "it counts or lists"
            : $"its status is {job.Status.ToString().ToLowerInvariant()}";
        return new GatewayException(Refusal.NotFound, $"job {job.Id} has no {name}: {reason}");
    }

    private async Task<Page<byte[]>> ReadPieceAsync(JobView job, PartKind kind, long after)
    {
        var key = new PartKey(kind, (int)(after >> 32), (int)after);
        if (after == 0 && await store.ListPartsAsync(job.Id, kind) is [var first, ..])
            key = first with { Index = 0 };
        if (await store.GetPartAsync(job.Id, key) is { } piece)
            return new Page<byte[]>([piece], ((long)key.Series << 32) + key.Index + 1);

        return after == 0 || await store.GetPartAsync(job.Id, key with { Index = key.Index - 1 }) is not null
            ? new Page<byte[]>([], job.HasEnded ? null : after)
            : throw new GatewayException(Refusal.Conflict, $"job {job.Id} has started its list again");
    }
}
