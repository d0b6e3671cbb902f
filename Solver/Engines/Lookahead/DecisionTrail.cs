using System.Diagnostics;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Lookahead;

/// <summary>
/// The assignment of the node under examination: a level for each decision, with what follows from it. It is always
/// propagated or in conflict, and a conflict stays until its level is undone.
/// </summary>
internal sealed unsafe class DecisionTrail
{
    // The values of up to three literals add up to less than True unless one of them is true.
    public const byte Open = 0;
    public const byte False = 1;
    public const byte True = 4;

    /// <summary>The reason of a decision.</summary>
    public const int Decided = -1;

    /// <summary>The reason of a literal that no proof will ask about.</summary>
    public const int Unexplained = -2;

    private const int LongClause = 256;

    private readonly LinkedClauses _clauses;
    private readonly NativeList<byte> _values;
    private readonly NativeList<int> _reasons;
    private readonly NativeList<int> _positions;
    private readonly NativeList<Literal> _literals;
    private readonly NativeList<(int FirstLiteral, int FirstClause)> _levels;
    private readonly Dictionary<int, int> _searchStarts = [];
    private int _propagated;
    private int _conflictLevel = int.MaxValue;

    public DecisionTrail(NativeHeap heap, LinkedClauses clauses, int variables)
    {
        _clauses = clauses;
        (_values, _reasons, _positions, _literals, _levels) = (new(heap), new(heap), new(heap), new(heap), new(heap));
        _values.Reset(2 * variables);
        _reasons.Reset(variables);
        _positions.Reset(variables);
    }

    public byte* Values => _values.Pointer;

    public ReadOnlySpan<Literal> Literals => _literals.Span;

    public int Level => _levels.Count;

    public int LevelStart => Level == 0 ? 0 : _levels.Last.FirstLiteral;

    public int OpenCount => _reasons.Count - _literals.Count;

    public long Ticks { get; private set; }

    public bool HasConflict => _conflictLevel <= Level;

    /// <summary>The clause that is false, or would be with <see cref="Clashing"/> true.</summary>
    public int Conflict { get; private set; }

    /// <summary>The decision that was false already, if that is the conflict; otherwise none.</summary>
    public Literal Clashing { get; private set; }

    public byte ValueOf(Literal literal) => _values[literal.Code];

    public int ReasonOf(Variable variable) => _reasons[variable.Index];

    public int PositionOf(Variable variable) => _positions[variable.Index];

    /// <summary>Opens a level, which stays empty if the literal is none or true.</summary>
    public void Decide(Literal literal)
    {
        _levels.Add((_literals.Count, _clauses.End));
        if (HasConflict || literal == Literal.None)
            return;

        if (ValueOf(literal) == False)
            NoteConflict(ReasonOf(literal.Variable), literal);
        else
            Imply(literal, Decided);
    }

    /// <summary>Makes the literal true on the current level, and propagates.</summary>
    public void Imply(Literal literal, int reason)
    {
        if (HasConflict || ValueOf(literal) == True)
            return;

        if (ValueOf(literal) == False)
        {
            NoteConflict(reason, Literal.None);
            return;
        }

        Assign(literal, reason);
        Propagate();
    }

    /// <summary>Sets a literal of an autarky. The whole autarky implies nothing, so there is no propagation.</summary>
    public void Grant(Literal literal)
    {
        Debug.Assert(_propagated == _literals.Count);
        Assign(literal, Unexplained);
        _propagated++;
    }

    public void NoteConflict(int clause, Literal clashing)
    {
        if (!HasConflict)
            (Conflict, Clashing, _conflictLevel) = (clause, clashing, Level);
    }

    /// <summary>Undoes the levels above this one, and drops the clauses that were added on them.</summary>
    public void Backtrack(int level)
    {
        if (level >= Level)
            return;

        (int firstLiteral, _clauses.End) = _levels[level];
        foreach (Literal literal in Literals[firstLiteral..])
            _values[literal.Code] = _values[(~literal).Code] = Open;
        _literals.Resize(firstLiteral);
        _levels.Resize(level);
        _propagated = Math.Min(_propagated, firstLiteral);
        if (_conflictLevel > level)
            _conflictLevel = int.MaxValue;
    }

    private void Assign(Literal literal, int reason)
    {
        _values[literal.Code] = True;
        _values[(~literal).Code] = False;
        _reasons[literal.Variable.Index] = reason;
        _positions[literal.Variable.Index] = _literals.Count;
        _literals.Add(literal);
    }

    /// <summary>
    /// The place of an unwatched literal that is not false, or the size. It goes on from the last such place, since to
    /// search a long clause from its start each time would take quadratic time.
    /// </summary>
    private int SearchCircularly(int clause, int* literals, int size)
    {
        byte* values = Values;
        int place = _searchStarts.GetValueOrDefault(clause, 2);
        for (int left = size - 2; left > 0; left--, place++)
        {
            place = place < size ? place : 2;
            if (values[literals[place]] != False)
                return _searchStarts[clause] = place;
        }

        return size;
    }

    private void Propagate()
    {
        byte* values = Values;
        int* words = _clauses.Words, watchers = _clauses.Watchers;
        while (_propagated < _literals.Count)
        {
            int falsified = (~_literals[_propagated++]).Code;
            for (int* link = watchers + falsified; *link != LinkedClauses.None; Ticks++)
            {
                int clause = *link;
                int* literals = words + clause + LinkedClauses.LiteralWords;
                int side = literals[0] == falsified ? 0 : 1, other = literals[side ^ 1];
                int* next = words + clause + LinkedClauses.LinkWords + side;
                if (values[other] == True)
                {
                    link = next;
                    continue;
                }

                int place = 2, size = words[clause + LinkedClauses.SizeWord];
                if (size > LongClause)
                    place = SearchCircularly(clause, literals, size);
                while (place < size && values[literals[place]] == False)
                    place++;
                if (place < size)
                {
                    int replacement = literals[side] = literals[place];
                    literals[place] = falsified;
                    (*link, *next, watchers[replacement]) = (*next, watchers[replacement], clause);
                }
                else if (values[other] == Open)
                {
                    Assign(new Literal(other), clause);
                    link = next;
                }
                else
                {
                    NoteConflict(clause, Literal.None);
                    return;
                }
            }
        }
    }
}
