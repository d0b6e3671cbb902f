using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Tester;

internal static class ClauseSetExtensions
{
    public static Literal[][] ToArrays(this ClauseSet clauses) =>
        [.. Enumerable.Range(0, clauses.Count).Select(index => clauses[index].ToArray())];
}
