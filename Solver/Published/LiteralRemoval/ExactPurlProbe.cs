using System.Runtime.CompilerServices;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Published.LiteralRemoval;

/// <summary>The unit propagation of one PURL test: a literal is true and the rest of its clause is false.</summary>
internal sealed unsafe class ExactPurlProbe
{
    public const int NoClause = -1;

    private const sbyte True = 1;
    private const sbyte False = -1;

    private readonly ExactPurlClauses _clauses;
    private readonly ProcedureRun _run;
    private readonly NativeList<sbyte> _values;
    private readonly NativeList<Literal> _trail;
    private readonly NativeList<int> _reasons;

    // By literal, the last test that made it true and met no conflict. Those before _firstValid saw other clauses.
    private readonly NativeList<long> _passedIn;
    private long _passes;
    private long _firstValid = 1;
    private long _version;
    private int _count;

    public ExactPurlProbe(ExactPurlClauses clauses, ProcedureRun run)
    {
        _clauses = clauses;
        _run = run;
        _values = new NativeList<sbyte>(run.Heap);
        _trail = new NativeList<Literal>(run.Heap);
        _reasons = new NativeList<int>(run.Heap);
        _passedIn = new NativeList<long>(run.Heap);
        _values.Reset(clauses.Falsum.Code + 1);
        _passedIn.Reset(clauses.Falsum.Code);
        _trail.Resize(clauses.Falsum.Variable.Index);
        _reasons.Resize(clauses.Falsum.Variable.Index);
        _values[clauses.Falsum.Code] = False;
    }

    /// <summary>The true literals: the negated rest of the clause, the tested literal, and what they imply.</summary>
    public ReadOnlySpan<Literal> Trail => _trail.Span[.._count];

    public bool IsTrue(Literal literal) => _values[literal.Code] == True;

    public bool IsFalse(Literal literal) => _values[literal.Code] == False;

    /// <summary>Whether an earlier test implied all that this one would assume, and met no conflict.</summary>
    public bool IsKnownToPass(int clause, int tested)
    {
        if (_version != _clauses.Version)
            (_version, _firstValid) = (_clauses.Version, _passes + 1);

        ReadOnlySpan<Literal> literals = _clauses[clause];
        _run.Meter.Spend(literals.Length >> 6);
        long pass = _passedIn[(~literals[tested == 0 ? 1 : 0]).Code];
        for (int at = 0; at < literals.Length; at++)
        {
            if (at != tested && _passedIn[(~literals[at]).Code] != pass)
                return false;
        }

        return pass >= _firstValid;
    }

    /// <summary>Returns a false clause, or <see cref="NoClause"/>. Values stay until <see cref="Undo"/>.</summary>
    public int Propagate(int clause, int tested)
    {
        ReadOnlySpan<Literal> literals = _clauses[clause];
        for (int at = 0; at < literals.Length; at++)
        {
            if (at != tested)
                Set(~literals[at], NoClause);
        }

        Set(literals[tested], clause);
        sbyte* values = _values.Pointer;
        for (int next = 0; next < _count; next++)
        {
            ReadOnlySpan<ExactPurlClauses.Entry> entries = _clauses.EntriesOf(~_trail[next]);
            _run.Meter.Spend(1 + (entries.Length >> 2));
            foreach (ref readonly ExactPurlClauses.Entry entry in entries)
            {
                int first = values[entry.First.Code], sum = first + values[entry.Second.Code];
                if (sum >= 0)
                    continue;

                if (entry.Tag < 0)
                {
                    if (entry.Clause != clause && !VisitLong(entry.Clause))
                        return entry.Clause;
                }
                else if (sum == False + False)
                {
                    return entry.Tag;
                }
                else
                {
                    Set(first == False ? entry.Second : entry.First, entry.Tag);
                }
            }
        }

        return NoClause;
    }

    /// <summary>Cites the clauses that were unit, in order.</summary>
    public void CiteReasons()
    {
        for (int position = 0; position < _count; position++)
        {
            if (_reasons[position] != NoClause)
                _run.Derivations.Cite(_clauses.PremiseOf(_reasons[position]));
        }
    }

    public void Undo(bool passed)
    {
        long pass = passed ? ++_passes : 0;
        sbyte* values = _values.Pointer;
        long* passedIn = _passedIn.Pointer;
        foreach (Literal literal in Trail)
        {
            values[literal.Code] = values[(~literal).Code] = 0;
            passedIn[literal.Code] = pass;
        }

        _count = 0;
    }

    /// <summary>Propagates a clause if it is unit; false if it is falsified.</summary>
    private bool VisitLong(int clause)
    {
        Literal open = Literal.None;
        _run.Meter.Spend(_clauses[clause].Length >> 6);
        foreach (Literal literal in _clauses[clause])
        {
            if (IsFalse(literal))
                continue;
            if (IsTrue(literal) || open != Literal.None)
                return true;
            open = literal;
        }

        if (open == Literal.None)
            return false;

        Set(open, clause);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(Literal literal, int reason)
    {
        _values[literal.Code] = True;
        _values[(~literal).Code] = False;
        _reasons[_count] = reason;
        _trail[_count++] = literal;
    }
}
