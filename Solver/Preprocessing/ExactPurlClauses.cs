using System.Runtime.InteropServices;
using SatCluster.Solver.Classes;
using SatCluster.Solver.Formulas;

namespace SatCluster.Solver.Preprocessing;

/// <summary>
/// Clauses whose literals can be removed and put back. Each literal keeps its slot, and so its order. The watches have
/// a copy that follows only the removals that change what propagates under the current assignment.
/// </summary>
internal sealed class ExactPurlClauses
{
    private readonly int _variableCount;
    private readonly PartialAssignment _assignment;
    private readonly CancellationToken _cancellation;
    private readonly int[] _starts;
    private readonly Literal[] _literals;
    private readonly bool[] _isRemoved;
    private readonly ExactPurlWatches _watches;
    private readonly Stack<(int Clause, int Slot, int WatchedLength)> _removals = new();
    private readonly List<Literal> _open = [];

    public ExactPurlClauses(ClauseSet clauses, PartialAssignment assignment, CancellationToken cancellation)
    {
        _variableCount = clauses.VariableCount;
        _assignment = assignment;
        _cancellation = cancellation;
        _starts = new int[clauses.Count + 1];
        _literals = new Literal[clauses.LiteralCount];
        _isRemoved = new bool[clauses.LiteralCount];
        int[] seenBefore = new int[2 * clauses.VariableCount];
        int slot = 0;
        for (int clause = 0; clause < clauses.Count; clause++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (Literal literal in clauses[clause])
            {
                if (seenBefore[literal.Code] != clause + 1)
                    _literals[slot++] = literal;
                seenBefore[literal.Code] = clause + 1;
            }

            _starts[clause + 1] = slot;
        }

        var sets = new ClauseSet(_variableCount, _literals, _starts, Count);
        _watches = new ExactPurlWatches(sets, assignment, cancellation);
    }

    public int Count => _starts.Length - 1;

    /// <summary>The number of removals so far: a point to which <see cref="Restore"/> can return.</summary>
    public int Removals => _removals.Count;

    public Literal this[int slot] => _literals[slot];

    public int StartOf(int clause) => _starts[clause];

    public bool IsRemoved(int slot) => _isRemoved[slot];

    /// <summary>Propagates the assignment from a position on; false on a conflict.</summary>
    public bool Propagate(int from) => _watches.Propagate(from);

    /// <summary>Propagates the clauses that start out as units; false on a conflict or an empty clause.</summary>
    public bool PropagateUnits()
    {
        for (int clause = 0; clause < Count; clause++)
        {
            int length = _starts[clause + 1] - _starts[clause];
            if (length == 0 || (length == 1 && !_assignment.TrySet(_literals[_starts[clause]])))
                return false;
        }

        return Propagate(0);
    }

    /// <summary>
    /// Removes a literal and propagates; false on a conflict. The assignment must be fully propagated.
    /// </summary>
    public bool Remove(int clause, int slot)
    {
        _isRemoved[slot] = true;
        _removals.Push((clause, slot, _watches.LengthOf(clause)));
        if (_assignment.IsFalse(_literals[slot]) || IsSatisfied(clause))
            return true;

        ReadOnlySpan<Literal> open = Collect(clause, keepFalse: false);
        if (open.Length < 2)
            return open.Length == 1 && _assignment.TrySet(open[0]) && Propagate(_assignment.Count - 1);

        _watches.Shorten(clause, open);
        return true;
    }

    /// <summary>
    /// Puts literals back. The assignment must go back as well, to before the first of them was removed.
    /// </summary>
    public void Restore(int removals)
    {
        while (_removals.Count > removals)
        {
            (int clause, int slot, int watchedLength) = _removals.Pop();
            _isRemoved[slot] = false;
            _watches.Lengthen(clause, watchedLength);
        }
    }

    public bool AreAllSatisfied()
    {
        int clause = 0;
        while (clause < Count && IsSatisfied(clause))
            clause++;
        return clause == Count;
    }

    public ClauseSet ToClauseSet()
    {
        var builder = new ClauseSetBuilder(keepIds: false, Count, _starts[Count]);
        for (int clause = 0; clause < Count; clause++)
        {
            _cancellation.ThrowIfCancellationRequested();
            builder.Add(Collect(clause, keepFalse: true));
        }

        return builder.Build(_variableCount);
    }

    private bool IsSatisfied(int clause)
    {
        for (int slot = _starts[clause]; slot < _starts[clause + 1]; slot++)
        {
            if (!_isRemoved[slot] && _assignment.IsTrue(_literals[slot]))
                return true;
        }

        return false;
    }

    private ReadOnlySpan<Literal> Collect(int clause, bool keepFalse)
    {
        _open.Clear();
        for (int slot = _starts[clause]; slot < _starts[clause + 1]; slot++)
        {
            if (!_isRemoved[slot] && (keepFalse || !_assignment.IsFalse(_literals[slot])))
                _open.Add(_literals[slot]);
        }

        return CollectionsMarshal.AsSpan(_open);
    }
}
