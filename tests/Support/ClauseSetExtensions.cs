using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Support;

internal static class ClauseSetExtensions
{
    public static Literal[][] ToArrays(this ClauseSet clauses) =>
        [.. Enumerable.Range(0, clauses.Count).Select(index => clauses[index].ToArray())];
}
