using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Parallelism.Sharing;

/// <summary>
/// What one worker shares in one round. It is immutable and flat, so it can cross threads and machines.
/// </summary>
/// <param name="Source">The worker that derived the clauses.</param>
/// <param name="Clock">The logical time by which all of them were derived.</param>
/// <param name="Clauses">The clauses, shortest first, with their proof ids.</param>
/// <param name="Glues">The glue of each clause.</param>
internal sealed record ClauseBatch(int Source, long Clock, ClauseSet Clauses, byte[] Glues);
