using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Formulas.Parsing;

/// <summary>What a DIMACS or iCNF file holds, in the user's variable numbers.</summary>
internal readonly record struct DimacsContent(
    ClauseBuffer Clauses, int DeclaredVariables, ClauseSet? Cubes, IReadOnlyList<string> Warnings);
