using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Published.MinimalAssignments;

/// <summary>
/// Tells which extensions of a minimal assignment contain another assignment of the new set, without a look at that
/// set. Each literal of a minimal assignment is the only true one of some clause. An extension is subsumed exactly if,
/// for one of those literals, the new literal is in all such clauses.
/// </summary>
internal sealed class MinimalityTest(ClauseSet clauses, ProcedureRun run)
{
    /// <summary>The most literals that one <see cref="Focus"/> takes.</summary>
    public const int Width = 64;

    // By literal, the clauses so far that have it: a part of _entries with room for all that will.
    private readonly int[] _starts = StartsOf(clauses, run);
    private readonly int[] _lengths = run.NewArray<int>(2 * clauses.VariableCount);
    private readonly int[] _entries = run.NewArray<int>(clauses.LiteralCount);

    // By clause: its true literals, during a test; and a bit for each literal in focus that it has.
    private readonly int[] _trueLiterals = run.NewArray<int>(clauses.Count);
    private readonly ulong[] _shared = run.NewArray<ulong>(clauses.Count);
    private ulong _sharedByAny;

    /// <summary>From now on, the assignments satisfy this clause too.</summary>
    public void Include(int clause)
    {
        foreach (Literal literal in clauses[clause])
            _entries[_starts[literal.Code] + _lengths[literal.Code]++] = clause;
    }

    /// <summary>Names the literals by which assignments are about to be extended.</summary>
    public void Focus(ReadOnlySpan<Literal> literals)
    {
        for (int index = 0; index < literals.Length; index++)
        {
            foreach (int clause in ClausesWith(literals[index]))
            {
                _shared[clause] |= 1UL << index;
                _sharedByAny |= 1UL << index;
            }
        }
    }

    public void Unfocus(ReadOnlySpan<Literal> literals)
    {
        _sharedByAny = 0;
        foreach (Literal literal in literals)
        {
            foreach (int clause in ClausesWith(literal))
                _shared[clause] = 0;
        }
    }

    /// <summary>A bit for each literal in focus whose addition would make the assignment subsumed.</summary>
    public ulong FindSubsumed(ReadOnlySpan<Literal> assignment)
    {
        if (_sharedByAny == 0)
            return 0;

        CountTrue(assignment, 1);
        ulong subsumed = 0;
        foreach (Literal literal in assignment)
        {
            ulong inAll = ulong.MaxValue;
            foreach (int clause in ClausesWith(literal))
            {
                if (_trueLiterals[clause] == 1 && (inAll &= _shared[clause]) == 0)
                    break;
            }

            subsumed |= inAll;
        }

        CountTrue(assignment, -1);
        return subsumed;
    }

    private static int[] StartsOf(ClauseSet clauses, ProcedureRun run)
    {
        int[] starts = run.NewArray<int>((2 * clauses.VariableCount) + 1);
        for (int clause = 0; clause < clauses.Count; clause++)
        {
            run.Meter.Spend();
            foreach (Literal literal in clauses[clause])
                starts[literal.Code + 1]++;
        }

        for (int code = 1; code < starts.Length; code++)
            starts[code] += starts[code - 1];
        return starts;
    }

    private ReadOnlySpan<int> ClausesWith(Literal literal) =>
        new(_entries, _starts[literal.Code], _lengths[literal.Code]);

    private void CountTrue(ReadOnlySpan<Literal> assignment, int change)
    {
        run.Meter.Spend(assignment.Length);
        foreach (Literal literal in assignment)
        {
            foreach (int clause in ClausesWith(literal))
                _trueLiterals[clause] += change;
        }
    }
}
