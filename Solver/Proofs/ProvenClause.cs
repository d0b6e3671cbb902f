using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Proofs;

/// <summary>A clause that the job's formula implies.</summary>
/// <param name="Literals">The clause.</param>
/// <param name="Id">Its id in the job's proof; meaningless when no proof is logged.</param>
/// <param name="Clock">The logical time by which it was derived; another log observes it before citing the id.</param>
internal sealed record ProvenClause(Literal[] Literals, long Id = 0, long Clock = 0);
