using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Support.Structured;

/// <summary>
/// Many small formulas, each switched on by a guard variable, and a clause that asks for one guard. The assumptions
/// switch off the few satisfiable parts. A refutation must therefore refute every other part, which takes many cubes,
/// and each refuted part gives a unit that all workers need.
/// </summary>
internal static class GuardedParts
{
    public static (ClauseSet Clauses, Literal[] Assumptions) Draw(Random random)
    {
        Literal[] guards = [.. Enumerable.Range(0, random.Next(16, 32)).Select(index => new Variable(index).Positive)];
        int satisfiable = random.Next(3);
        int variables = guards.Length;
        List<Literal[]> clauses = [guards];
        foreach (Literal guard in guards)
        {
            ClauseSet part = DrawPart(random, guard.Variable.Index < satisfiable);
            foreach (Literal[] clause in Enumerable.Range(0, part.Count).Select(index => part[index].ToArray()))
                clauses.Add([~guard, .. clause.Select(literal => new Literal(literal.Code + (2 * variables)))]);
            variables += part.VariableCount;
        }

        return (RandomClauses.ToClauseSet(variables, clauses), [.. guards[..satisfiable].Select(guard => ~guard)]);
    }

    private static ClauseSet DrawPart(Random random, bool satisfiable) =>
        StructuredClauses.Shuffled(
            random,
            satisfiable || random.Next(3) == 0
                ? ParityClauses.Tseitin(random, 6, satisfiable)
                : RandomClauses.Pigeonhole(2));
}
