using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Proofs.Logging;

namespace SatCluster.Solver.Jobs.Kinds;

/// <summary>What stands behind a job's unsatisfiable answer: a proof that is logged, or checks as it goes.</summary>
internal interface IJobProof : IDisposable
{
    /// <summary>For the steps of preprocessing, and after <see cref="BeginSearch"/> of the coordinator.</summary>
    IProofLog Log { get; }

    /// <summary>Where the workers log, if they do.</summary>
    ProofWorkspace? Workspace => null;

    /// <summary>Takes what preprocessing left, in this run or an earlier one, and gives what workers load.</summary>
    ClauseSet BeginSearch(ClauseSet simplified) => simplified;

    /// <summary>Every worker has stopped.</summary>
    /// <exception cref="ProofException">The proof cannot be written, or fails its check.</exception>
    void Conclude(ProvenClause conclusion, int[] failed, CancellationToken cancellation);

    /// <summary>Concludes with the tautology that two opposite assumptions negate.</summary>
    void ConcludeContradiction(int assumption, CancellationToken cancellation)
    {
    }
}
