namespace SatCluster.Solver.Proofs.Checking.Shared;

/// <summary>What a checker found.</summary>
/// <param name="Holds">Whether the proof shows the formula unsatisfiable under the assumptions.</param>
/// <param name="Reason">If it does not, why, with the line or step. It is safe to print.</param>
/// <param name="Core">If it does, the clauses that it rests on: rising indices from 0 into the formula.</param>
internal sealed record ProofVerdict(bool Holds, string? Reason, int[] Core)
{
    /// <summary>The format that the proof was read in, as far as it was read.</summary>
    public ProofFormat Format { get; init; }

    /// <summary>What a rejected file looks like, if we cannot read that. The rejection then says nothing.</summary>
    public string? Foreign { get; init; }

    public static ProofVerdict Accepted(int[] core) => new(true, null, core);

    public static ProofVerdict Rejected(string reason) => new(false, reason, []);
}
