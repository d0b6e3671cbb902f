using SatCluster.Solver.Formulas;

namespace SatCluster.Solver.Classes;

/// <summary>
/// Finds an assignment under which no clause has two false literals. For binary clauses that is a model. For any
/// clauses it is a Horn renaming: negate its true variables, and the false literals are the positive ones.
/// </summary>
/// <remarks>
/// A false literal forces the rest of its clauses true. A choice that propagates without conflict settles every clause
/// in which it falsifies a literal, so it is never taken back (Even, Itai and Shamir; del Val for renaming). The two
/// values of a variable take turns under a growing allowance. The loser thus costs at most a constant times the winner,
/// whose work is never repeated, and the whole is linear.
/// </remarks>
internal sealed class PhaseSearch(Occurrences occurrences, PartialAssignment assignment, Effort effort)
{
    private const int FirstAllowance = 64;
    private const int AllowanceGrowth = 4;

    private enum Outcome
    {
        Settled,
        Conflict,
        Unfinished,
    }

    /// <summary>Assigns every variable, or names one that can take neither value.</summary>
    public bool TryComplete(out Variable stuck)
    {
        for (stuck = new Variable(0); stuck.Index < occurrences.Clauses.VariableCount; stuck = new Variable(stuck.Index + 1))
        {
            if (!assignment.IsAssigned(stuck.Positive) && !TrySettle(stuck))
                return false;
        }

        return true;
    }

    private bool TrySettle(Variable variable)
    {
        Literal literal = variable.Negative;
        for (long allowance = FirstAllowance; ; literal = ~literal)
        {
            Outcome outcome = Try(literal, allowance);
            if (outcome != Outcome.Unfinished)
                return outcome == Outcome.Settled || Try(~literal, long.MaxValue) == Outcome.Settled;
            if (!literal.IsNegative)
                allowance *= AllowanceGrowth;
        }
    }

    private Outcome Try(Literal choice, long allowance)
    {
        int start = assignment.Count;
        assignment.TrySet(choice);
        Outcome outcome = Propagate(start, allowance);
        if (outcome != Outcome.Settled)
            assignment.Backtrack(start);
        return outcome;
    }

    private Outcome Propagate(int next, long allowance)
    {
        for (; next < assignment.Count; next++)
        {
            Literal falsified = ~assignment[next];
            effort.Spend();
            foreach (Occurrence occurrence in occurrences[falsified])
            {
                effort.Spend();
                Literal other = occurrence.Other;
                ReadOnlySpan<Literal> forced = occurrence.IsBinary ? new(in other) : occurrences.Clauses[occurrence.Clause];
                if ((allowance -= forced.Length) < 0)
                    return Outcome.Unfinished;

                foreach (Literal literal in forced)
                {
                    if (literal != falsified && !assignment.TrySet(literal))
                        return Outcome.Conflict;
                }
            }
        }

        return Outcome.Settled;
    }
}
