using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Classes;

/// <summary>
/// Unit propagation on counters, which touches each literal of the formula once. The clauses must be sets, and not
/// empty. A clause of three or more literals keeps its count, so backtracking is for 2-SAT only.
/// </summary>
internal sealed class UnitPropagation(Occurrences occurrences, PartialAssignment assignment, TickMeter meter)
{
    /// <summary>In place of a clause's index: no conflict, or no reason.</summary>
    public const int NoClause = -1;

    private readonly int[] _reasons = GC.AllocateUninitializedArray<int>(occurrences.Clauses.VariableCount);
    private OpenLiterals[] _open = [];

    public ClauseSet Clauses => occurrences.Clauses;

    public PartialAssignment Assignment => assignment;

    /// <summary>The clause that forced the literal at a position of the assignment.</summary>
    public int ReasonAt(int position) => _reasons[position];

    /// <summary>Propagates the unit clauses; returns a false clause or <see cref="NoClause"/>.</summary>
    public int Start()
    {
        for (int index = 0; index < Clauses.Count; index++)
        {
            meter.Spend();
            ReadOnlySpan<Literal> clause = Clauses[index];
            if (clause.Length == 1 && !TryForce(clause[0], index))
                return index;
            if (clause.Length <= 2)
                continue;

            if (_open.Length == 0)
                _open = HugePages.NewArray<OpenLiterals>(Clauses.Count);
            int codes = 0;
            foreach (Literal literal in clause)
                codes ^= literal.Code;
            _open[index] = new OpenLiterals { Count = clause.Length, Codes = codes };
        }

        return Propagate(0);
    }

    /// <summary>Propagates an unassigned literal; returns a false clause or <see cref="NoClause"/>.</summary>
    public int Decide(Literal literal)
    {
        TryForce(literal, NoClause);
        return Propagate(assignment.Count - 1);
    }

    private int Propagate(int next)
    {
        for (; next < assignment.Count; next++)
        {
            Literal falsified = ~assignment[next];
            meter.Spend();
            foreach (Occurrence occurrence in occurrences[falsified])
            {
                meter.Spend();
                Literal last = occurrence.Other;
                if (!occurrence.IsBinary)
                {
                    ref OpenLiterals open = ref _open[occurrence.Clause];
                    open.Codes ^= falsified.Code;
                    if (--open.Count != 1)
                        continue;
                    last = new Literal(open.Codes);
                }

                if (!TryForce(last, occurrence.Clause))
                    return occurrence.Clause;
            }
        }

        return NoClause;
    }

    private bool TryForce(Literal literal, int reason)
    {
        if (!assignment.IsAssigned(literal))
            _reasons[assignment.Count] = reason;
        return assignment.TrySet(literal);
    }

    /// <summary>A clause's literals that are not yet false. Their codes' exclusive or reveals the last one.</summary>
    private struct OpenLiterals
    {
        public int Count;
        public int Codes;
    }
}
