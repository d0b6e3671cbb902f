using SatCluster.Solver.Proofs.Logging;
using SatCluster.Solver.Proofs.Pieces;

namespace SatCluster.Grains.Storage;

/// <summary>
/// Copies one silo's proof logs to the store, each log's pieces in order. So the store has a beginning of every log,
/// and whatever was sealed cites nothing beyond those.
/// </summary>
internal sealed class StoredProof(ProofWorkspace workspace, JobParts parts)
{
    private const int PiecesPerCommit = 8;

    private readonly Lock _lock = new();
    private Task _latest = Task.CompletedTask;
    private volatile object? _localStep;

    /// <summary>Stands for the reading of local logs that is under way, if any. It never waits for the store.</summary>
    public object? LocalStep => _localStep;

    /// <summary>
    /// Completes once every step that was logged here before the call is stored. Only then may a clause leave this
    /// silo, or close a cube. After one failure, every later call fails too.
    /// </summary>
    public Task SealAsync()
    {
        lock (_lock)
            return _latest = SealAfterAsync(_latest);
    }

    /// <summary>Brings the logs of other silos and earlier runs into the workspace. It blocks.</summary>
    public static void Gather(ProofWorkspace workspace, JobParts parts)
    {
        foreach (PartKey key in parts.List(PartKind.ProofPiece).Where(key => !workspace.Owns(key.Series)))
            workspace.Import(parts.Get(key));
    }

    private async Task SealAfterAsync(Task earlier)
    {
        await earlier.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        foreach (NumberedPiece[] pieces in Locally(workspace.Cut).Chunk(PiecesPerCommit))
            await parts.PutAsync(Locally(() => Array.ConvertAll(pieces, ToPart))).ConfigureAwait(false);
    }

    private T Locally<T>(Func<T> step)
    {
        _localStep = step;
        T result = step();
        _localStep = null;
        return result;
    }

    private Part ToPart(NumberedPiece piece) =>
        new(new PartKey(PartKind.ProofPiece, piece.Log, piece.Index), workspace.Export(piece.Piece));
}
