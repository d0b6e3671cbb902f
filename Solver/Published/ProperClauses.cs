using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Published;

/// <summary>
/// A formula under its assumptions, as the papers expect one: each clause is a set of literals and no tautology.
/// Clauses and literals keep their order, and no assumed variable is left.
/// </summary>
internal sealed class ProperClauses
{
    private readonly ProcedureRun _run;
    private readonly Literal[] _literals;
    private readonly Premise[] _premises;

    // By literal: the bit of the assumption that makes it true, and the last clause that had it, from 1.
    private readonly ulong[] _assumed;
    private readonly int[] _lastSeenIn;

    public ProperClauses(ClauseSet read, ProcedureRun run)
    {
        _run = run;
        _literals = run.NewArray<Literal>(read.LiteralCount);
        _premises = run.NewArray<Premise>(run.Derivations.AreWanted ? read.Count : 0);
        _assumed = run.NewArray<ulong>(run.Assumptions.Length > 0 ? 2 * read.VariableCount : 0);
        _lastSeenIn = run.NewArray<int>(2 * read.VariableCount);
        for (int index = 0; index < run.Assumptions.Length; index++)
        {
            _assumed[run.Assumptions[index].Code] = Premise.BitOf(index);
            run.Trace?.Say($"assume {run.Trace.Name(run.Assumptions[index])}");
        }

        int[] starts = run.NewArray<int>(read.Count + 1);
        int count = 0;
        for (int index = 0; index < read.Count; index++)
        {
            if (Copy(read, index, count, starts[count]) is int end)
                starts[++count] = end;
        }

        Clauses = new ClauseSet(read.VariableCount, _literals, starts, count);
    }

    public ClauseSet Clauses { get; }

    public Premise PremiseOf(int clause) => _premises.Length > 0 ? _premises[clause] : default;

    /// <summary>Where the copy ends, or null if the clause is true anyway.</summary>
    private int? Copy(ClauseSet read, int index, int target, int start)
    {
        _run.Meter.Spend(1 + (read[index].Length >> 2));
        int end = start;
        ulong used = 0;
        bool repeats = false;
        foreach (Literal literal in read[index])
        {
            if (BitOf(literal) != 0 || _lastSeenIn[(~literal).Code] == index + 1)
                return null;

            used |= BitOf(~literal);
            if (_lastSeenIn[literal.Code] == index + 1)
                repeats = true;
            else if (BitOf(~literal) == 0)
                _literals[end++] = literal;
            _lastSeenIn[literal.Code] = index + 1;
        }

        if (_premises.Length == 0)
            return end;

        // Checkers do not see (1 1) as unit, so the proof gets a copy without the repetition.
        _premises[target] = new Premise(read.IdOf(index), used);
        if (repeats)
        {
            _run.Derivations.Cite(_premises[target]);
            _premises[target] = _run.Derivations.Derive(_literals.AsSpan(start..end));
        }

        return end;
    }

    private ulong BitOf(Literal literal) => _assumed.Length > 0 ? _assumed[literal.Code] : 0;
}
