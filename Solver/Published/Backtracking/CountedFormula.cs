using System.Runtime.CompilerServices;
using SatCluster.Solver.Engines;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Published.Backtracking;

/// <summary>
/// A formula under a partial assignment, on the counters of Escalada Imaz and Becerra Correa. A clause is open until a
/// literal satisfies it, and from then on its counters rest. Undoing a literal exactly reverses assigning it.
/// </summary>
internal sealed class CountedFormula
{
    public const int NoClause = -1;

    private readonly ProcedureRun _run;
    private readonly Occurrences _occurrences;
    private readonly Counters[] _counters;
    private readonly int[] _openOccurrences;
    private readonly Cause[] _causes;

    // Candidates, which are checked when they are taken.
    private readonly NativeList<int> _units;
    private readonly NativeList<Literal> _pures;
    private int _nextUnit;
    private int _nextPure;

    public CountedFormula(ClauseSet clauses, ProcedureRun run)
    {
        _run = run;
        Clauses = clauses;
        Assignment = run.NewAssignment(clauses.VariableCount);
        _occurrences = run.NewOccurrences(clauses);
        _counters = run.NewArray<Counters>(clauses.Count);
        _openOccurrences = run.NewArray<int>(2 * clauses.VariableCount);
        _causes = run.NewArray<Cause>(clauses.VariableCount);
        _units = new NativeList<int>(run.Heap);
        _pures = new NativeList<Literal>(run.Heap);
        for (int clause = 0; clause < clauses.Count; clause++)
        {
            run.Meter.Spend();
            ref Counters counters = ref _counters[clause];
            counters.Length = clauses[clause].Length;
            foreach (Literal literal in clauses[clause])
                counters.Add(literal, 1);
            Open(clause);
            NoteIfShort(clause);
        }

        for (int code = 0; code < _openOccurrences.Length; code++)
        {
            if (IsPure(new Literal(code)))
                _pures.Add(new Literal(code));
        }
    }

    public ClauseSet Clauses { get; }

    public PartialAssignment Assignment { get; }

    /// <summary>A clause that has lost all its literals, or <see cref="NoClause"/>.</summary>
    public int Conflict { get; private set; } = NoClause;

    public bool HasConflict => Conflict != NoClause;

    public int OpenClauses { get; private set; }

    /// <summary>The open clauses with no negative literal left.</summary>
    public int PositiveClauses { get; private set; }

    /// <summary>The open clauses with no positive literal left.</summary>
    public int NegativeClauses { get; private set; }

    /// <summary>The open clauses that have lost a literal.</summary>
    public int ShortenedClauses { get; private set; }

    public bool IsOpen(int clause) => _counters[clause].SatisfiedAt == 0;

    /// <summary>Whether the variable is unassigned and in an open clause.</summary>
    public bool Occurs(Variable variable) => !Assignment.IsAssigned(variable.Positive)
        && (_openOccurrences[variable.Positive.Code] | _openOccurrences[variable.Negative.Code]) != 0;

    public Cause CauseOf(Variable variable) => _causes[variable.Index];

    public Literal FirstUnassigned(int clause)
    {
        int at = 0;
        while (Assignment.IsAssigned(Clauses[clause][at]))
            at++;
        return Clauses[clause][at];
    }

    /// <summary>The assignment, completed with one value for all other variables.</summary>
    public bool[] ToModel(bool others = false)
    {
        bool[] model = new bool[Clauses.VariableCount];
        Array.Fill(model, others);
        return Assignment.WriteOver(model);
    }

    /// <summary>Removes the clauses that have an unassigned literal, and its negation from the others.</summary>
    public void Assign(Literal literal, int reason = NoClause)
    {
        _causes[literal.Variable.Index] = new Cause(Assignment.Count, reason);
        Assignment.TrySet(literal);
        _run.Meter.Spend(1 + _occurrences[literal].Length + _occurrences[~literal].Length);
        foreach (Occurrence occurrence in _occurrences[literal])
        {
            if (IsOpen(occurrence.Clause))
                Close(occurrence.Clause);
        }

        foreach (Occurrence occurrence in _occurrences[~literal])
        {
            if (TryChange(occurrence.Clause, ~literal, -1))
                NoteIfShort(occurrence.Clause);
        }
    }

    /// <summary>Returns to a point at which no unit or pure literal was waiting.</summary>
    public void Backtrack(int assigned)
    {
        while (Assignment.Count > assigned)
        {
            Literal literal = Assignment[Assignment.Count - 1];
            _run.Meter.Spend(1 + _occurrences[literal].Length + _occurrences[~literal].Length);
            foreach (Occurrence occurrence in _occurrences[~literal])
                TryChange(occurrence.Clause, ~literal, 1);
            foreach (Occurrence occurrence in _occurrences[literal])
            {
                if (_counters[occurrence.Clause].SatisfiedAt == Assignment.Count)
                    Open(occurrence.Clause);
            }

            Assignment.Backtrack(Assignment.Count - 1);
        }

        Conflict = NoClause;
        _units.Clear();
        _pures.Clear();
        _nextUnit = _nextPure = 0;
    }

    /// <summary>Applies the unit rule once, if a clause is unit and none is empty.</summary>
    public bool TryUnit()
    {
        while (!HasConflict && _nextUnit < _units.Count)
        {
            int clause = _units[_nextUnit++];
            if (!IsOpen(clause))
                continue;

            Literal unit = FirstUnassigned(clause);
            _run.Fire(Rule.Unit);
            _run.Trace?.SayUnit(unit, Clauses[clause]);
            Assign(unit, clause);
            return true;
        }

        return false;
    }

    /// <summary>Applies the pure literal rule once, if a literal is pure and no clause is empty.</summary>
    public bool TryPure()
    {
        while (!HasConflict && _nextPure < _pures.Count)
        {
            Literal pure = _pures[_nextPure++];
            if (!IsPure(pure))
                continue;

            _run.Fire(Rule.Pure);
            _run.Trace?.SayPure(pure);
            Assign(pure);
            return true;
        }

        return false;
    }

    /// <summary>Applies the unit rule for as long as it can; false if a clause is then empty.</summary>
    public bool Propagate()
    {
        while (TryUnit())
            continue;
        return !HasConflict;
    }

    private bool IsPure(Literal literal) => _openOccurrences[(~literal).Code] == 0 && Occurs(literal.Variable);

    private void Open(int clause)
    {
        _counters[clause].SatisfiedAt = 0;
        Tally(_counters[clause], 1);
        foreach (Literal literal in Clauses[clause])
            _openOccurrences[literal.Code]++;
    }

    private void Close(int clause)
    {
        _counters[clause].SatisfiedAt = Assignment.Count;
        Tally(_counters[clause], -1);
        foreach (Literal literal in Clauses[clause])
        {
            if (--_openOccurrences[literal.Code] == 0)
                _pures.Add(~literal);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryChange(int clause, Literal literal, int change)
    {
        ref Counters counters = ref _counters[clause];
        if (counters.SatisfiedAt != 0)
            return false;

        Tally(counters, -1);
        counters.Add(literal, change);
        Tally(counters, 1);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Tally(in Counters counters, int change)
    {
        OpenClauses += change;
        PositiveClauses += counters.Negative == 0 ? change : 0;
        NegativeClauses += counters.Positive == 0 ? change : 0;
        ShortenedClauses += counters.Positive + counters.Negative < counters.Length ? change : 0;
    }

    private void NoteIfShort(int clause)
    {
        int left = _counters[clause].Positive + _counters[clause].Negative;
        if (left == 1)
            _units.Add(clause);
        else if (left == 0 && !HasConflict)
            Conflict = clause;
    }

    /// <summary>An assigned variable's place in the assignment, and the clause that was unit, if one was.</summary>
    public readonly record struct Cause(int Position, int Reason);

    private struct Counters
    {
        public int Length;
        public int Positive;
        public int Negative;

        /// <summary>The size of the assignment that first satisfied the clause, or 0.</summary>
        public int SatisfiedAt;

        public void Add(Literal literal, int change) => (literal.IsNegative ? ref Negative : ref Positive) += change;
    }
}
