using System.Diagnostics;
using System.Runtime.CompilerServices;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.State;

/// <summary>How a variable got its value. The reason of a decision or a root unit has no clause.</summary>
internal struct AssignmentInfo
{
    public int Level;
    public int Position;
    public Watch Reason;
}

/// <summary>The true literals in the order of their assignment, level by level.</summary>
internal sealed unsafe class Trail(VariableSpace space)
{
    private readonly VariableTable<Literal> _literals = new(space);
    private readonly NativeList<int> _levelStarts = new(space.Heap);

    /// <summary>Positive for a true literal, negative for a false one, and zero for an open one.</summary>
    public LiteralTable<sbyte> Values { get; } = new(space);

    public VariableTable<AssignmentInfo> Assignments { get; } = new(space);

    public Literal* First => _literals.Pointer;

    public int Count { get; set; }

    /// <summary>The literals before this position have been propagated.</summary>
    public int Head { get; set; }

    public int Level => _levelStarts.Count;

    public bool IsComplete => Count == space.Count;

    public ReadOnlySpan<Literal> Literals => Unchecked.Span(First, Count);

    public Literal this[int position] => _literals[new Variable(position)];

    public bool IsTrue(Literal literal) => Values[literal] > 0;

    public bool IsFalse(Literal literal) => Values[literal] < 0;

    public bool IsOpen(Literal literal) => Values[literal] == 0;

    public int LevelOf(Literal literal) => Assignments[literal.Variable].Level;

    public Watch ReasonOf(Literal literal) => Assignments[literal.Variable].Reason;

    /// <summary>The position of the decision of a level above the root.</summary>
    public int StartOf(int level) => _levelStarts[level - 1];

    /// <summary>Copies a clause's open literals, unless one of its literals is true.</summary>
    public bool TryCollectOpen(ReadOnlySpan<Literal> clause, NativeList<Literal> open)
    {
        open.Clear();
        foreach (Literal literal in clause)
        {
            if (IsTrue(literal))
                return false;
            if (IsOpen(literal))
                open.Add(literal);
        }

        return true;
    }

    public bool Satisfies(ReadOnlySpan<Literal> clause)
    {
        foreach (Literal literal in clause)
        {
            if (IsTrue(literal))
                return true;
        }

        return false;
    }

    public void OpenLevel() => _levelStarts.Add(Count);

    public void Decide(Literal literal)
    {
        OpenLevel();
        Assign(literal, default);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Assign(Literal literal, Watch reason)
    {
        Debug.Assert(IsOpen(literal));
        Values[literal] = 1;
        Values[~literal] = -1;
        Assignments[literal.Variable] = new AssignmentInfo { Level = Level, Position = Count, Reason = reason };
        First[Count++] = literal;
    }

    /// <summary>Undoes the levels above this one, for probing: phases and the decision order are not told.</summary>
    public void Undo(int level) => Undo(level, default(Unobserved));

    /// <summary>Undoes the levels above this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Undo<TObserver>(int level, TObserver observer)
        where TObserver : struct, IUnassignObserver
    {
        if (level >= Level)
            return;

        int start = _levelStarts[level];
        short* valuePairs = (short*)Values.Pointer;
        foreach (Literal literal in Literals[start..])
        {
            valuePairs[(uint)literal.Variable.Index] = 0;
            observer.Unassigned(literal);
        }

        Count = start;
        Head = Math.Min(Head, start);
        _levelStarts.Resize(level);
    }

    /// <summary>The literal above the root whose reason is this clause, or none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Literal LiteralImpliedBy(ClauseRef reference, Clause clause)
    {
        Literal candidate = IsTrue(clause[0]) ? clause[0] : clause[1];
        return IsTrue(candidate) && ReasonOf(candidate).Clause == reference && LevelOf(candidate) > 0
            ? candidate
            : Literal.None;
    }

    public void MoveReason(Variable variable, ClauseRef moved)
    {
        ref Watch reason = ref Assignments[variable].Reason;
        reason = Watch.Of(moved, reason.Blocker, reason.IsBinary);
    }

    private readonly struct Unobserved : IUnassignObserver
    {
        public void Unassigned(Literal literal)
        {
        }
    }
}

/// <summary>Told of each literal that backtracking unassigns. Implemented by structs, so the call is inlined.</summary>
internal interface IUnassignObserver
{
    void Unassigned(Literal literal);
}
