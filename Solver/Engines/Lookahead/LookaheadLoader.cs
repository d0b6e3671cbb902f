using System.Runtime.InteropServices;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Engines.Lookahead;

/// <summary>Brings a formula into lookahead's tables, without tautologies or repeated literals.</summary>
internal static class LookaheadLoader
{
    public static void Load(
        ClauseSet clauses,
        DenseNames names,
        LinkedClauses linked,
        DecisionTrail trail,
        ResidualFormula residual,
        IProofLog? log,
        CancellationToken cancellation)
    {
        bool[] isInClause = new bool[2 * clauses.VariableCount];
        List<Literal> distinct = [];
        List<int> unitsAndEmpty = [];
        for (int index = 0; index < clauses.Count; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!TryCollectDistinct(clauses[index], isInClause, distinct))
                continue;

            Span<Literal> literals = CollectionsMarshal.AsSpan(distinct);
            long id = clauses.IdOf(index);
            if (log is not null && literals.Length < clauses[index].Length)
                id = log.Add(literals, [id]);
            foreach (ref Literal literal in literals)
                literal = names.ToInner(literal);

            int clause = linked.Add(literals, id);
            if (literals.Length < 2)
            {
                unitsAndEmpty.Add(clause);
                continue;
            }

            linked.Watch(clause);
            residual.Add(literals);
        }

        foreach (int clause in unitsAndEmpty)
        {
            if (linked[clause] is [Literal unit])
                trail.Imply(unit, clause);
            else
                trail.NoteConflict(clause, Literal.None);
        }
    }

    /// <summary>Returns false for a tautology.</summary>
    private static bool TryCollectDistinct(ReadOnlySpan<Literal> clause, bool[] isInClause, List<Literal> distinct)
    {
        bool isTautology = false;
        distinct.Clear();
        foreach (Literal literal in clause)
        {
            isTautology |= isInClause[(~literal).Code];
            if (!isInClause[literal.Code])
                distinct.Add(literal);
            isInClause[literal.Code] = true;
        }

        foreach (Literal literal in distinct)
            isInClause[literal.Code] = false;
        return !isTautology;
    }
}
