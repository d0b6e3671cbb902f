using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Support;

/// <summary>The reference answer for small formulas: plain backtracking over all assignments.</summary>
internal static class BruteForce
{
    public static bool IsSatisfiable(ClauseSet clauses, params Literal[] assumptions) =>
        Models(clauses, assumptions).Any();

    /// <summary>Every model that agrees with the assumptions. The array is reused from one to the next.</summary>
    public static IEnumerable<bool[]> Models(ClauseSet clauses, params Literal[] assumptions)
    {
        // A clause is tested once its last variable has a value.
        ILookup<int, Literal[]> byLastVariable = Enumerable.Range(0, clauses.Count)
            .Select(index => clauses[index].ToArray())
            .Concat(assumptions.Select(literal => new[] { literal }))
            .ToLookup(clause => clause.Length == 0 ? -1 : clause.Max().Variable.Index);
        bool[] values = new bool[clauses.VariableCount];
        return Extend(0);

        IEnumerable<bool[]> Extend(int assigned)
        {
            if (byLastVariable[assigned - 1].Any(clause => !ClauseSet.IsSatisfied(clause, values)))
                yield break;
            if (assigned == values.Length)
            {
                yield return values;
                yield break;
            }

            for (int value = 0; value < 2; value++)
            {
                values[assigned] = value == 1;
                foreach (bool[] model in Extend(assigned + 1))
                    yield return model;
            }
        }
    }
}
