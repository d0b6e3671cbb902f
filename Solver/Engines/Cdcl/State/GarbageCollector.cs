using System.Diagnostics;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.State;

/// <summary>
/// Drops dead clauses and variables, and rebuilds the watches. Each pass covers the whole formula, so each can be
/// cancelled: that leaves the clauses unwatched, and the next <see cref="Tidy"/> finishes the work.
/// </summary>
internal sealed class GarbageCollector(EngineState state)
{
    private const int CancellationMask = 0x3FFF;
    private const int NotRenumbering = -1;

    private readonly ClauseArena _arena = state.Arena;
    private readonly WatchLists _watches = state.Watches;
    private readonly Trail _trail = state.Trail;
    private readonly NativeList<Variable> _kept = new(state.Heap);
    private readonly NativeList<Variable> _renumbered = new(state.Heap);
    private int _nextToRenumber = NotRenumbering;

    /// <summary>Whether search can run without a <see cref="Tidy"/> first.</summary>
    public bool IsReady => state.Clauses.IsWatched && state.Variables.RemovedCount == 0;

    /// <summary>
    /// At the root, leaves only active variables, in watched clauses without fixed literals. It renumbers variables
    /// and moves clauses. Returns false if the engine has halted.
    /// </summary>
    /// <param name="needsWatches">
    /// False may leave the clauses unwatched, for a pass that has no use for watches.
    /// </param>
    public bool Tidy(bool needsWatches = true)
    {
        Debug.Assert(_trail.Level == 0);
        while (!state.IsHalted)
        {
            if (_nextToRenumber != NotRenumbering)
                RenumberClauses();
            else if (state.Variables.RemovedCount > 0 || (state.Clauses.IsWatched && _trail.Count > 0))
                Clean();
            else if (!state.Clauses.IsWatched && (needsWatches || _trail.Count > 0))
                RewatchAtRoot();
            else
                return true;
        }

        return false;
    }

    /// <summary>Collects the arena and watches all clauses anew, binary ones first. Works at any level.</summary>
    public bool Rewatch()
    {
        state.Clauses.IsWatched = false;
        _arena.Collect(_trail);
        state.Statistics.Ticks += _arena.Count;
        _watches.Clear();
        ReadOnlySpan<ClauseRef> all = _arena.All;
        for (int index = 0; index < all.Length; index++)
        {
            if (IsCancelledAt(index))
                return false;
            _watches.Expect(_arena[all[index]][0]);
            _watches.Expect(_arena[all[index]][1]);
        }

        _watches.LayOut();
        return state.Clauses.IsWatched = WatchAll(binary: true) && WatchAll(binary: false);
    }

    private bool WatchAll(bool binary)
    {
        ReadOnlySpan<ClauseRef> all = _arena.All;
        for (int index = 0; index < all.Length; index++)
        {
            if (IsCancelledAt(index))
                return false;

            Clause clause = _arena[all[index]];
            if (clause.Size == 2 == binary)
            {
                _watches.Add(clause[0], Watch.Of(all[index], clause[1], binary));
                _watches.Add(clause[1], Watch.Of(all[index], clause[0], binary));
            }
        }

        return true;
    }

    private void RewatchAtRoot()
    {
        // While unwatched, clauses may have come to watch literals that were false already.
        _trail.Head = 0;
        if (Rewatch())
            state.Clauses.PropagateUnits();
    }

    /// <summary>Takes fixed and removed variables out of the clauses, then out of the tables.</summary>
    private void Clean()
    {
        if (IsReady && !state.Clauses.PropagateUnits())
            return;

        state.Clauses.IsWatched = false;
        int fixedBefore = _trail.Count;
        _renumbered.Resize(state.Space.Count);
        _kept.Clear();
        for (var variable = new Variable(0); variable.Index < state.Space.Count; variable = new(variable.Index + 1))
        {
            bool isActive = state.Variables.IsActive(variable);
            _renumbered[variable.Index] = new Variable(isActive ? _kept.Count : -1);
            if (isActive)
                _kept.Add(variable);
        }

        state.Statistics.Ticks += _arena.Count;
        for (int index = 0; index < _arena.Count; index++)
        {
            if (IsCancelledAt(index) || state.Clauses.IsRefuted)
                return;
            CleanClause(_arena.At(index));
        }

        // Units that cleaning found keep their variables for now, to be propagated under their new numbers.
        Span<Literal> units = _trail.Literals[fixedBefore..].ToArray();
        state.Variables.Compact(_kept.Span);
        _trail.Count = _trail.Head = 0;
        _trail.Values.Clear();
        foreach (Literal unit in units)
            _trail.Assign(Renumbered(unit), default);
        _nextToRenumber = 0;
    }

    private void CleanClause(ClauseRef reference)
    {
        Clause clause = _arena[reference];
        if (clause.IsGarbage)
            return;

        bool hasFixed = false;
        foreach (Literal literal in clause.Literals)
        {
            if (_renumbered[literal.Variable.Index].Index >= 0)
                continue;
            if (!_trail.IsFalse(literal))
            {
                Debug.Assert(clause.IsRedundant || _trail.IsTrue(literal));
                state.Clauses.Remove(reference);
                return;
            }

            hasFixed = true;
        }

        if (hasFixed)
            state.Clauses.Replace(reference, clause.Literals, _arena.IdOf(reference));
    }

    private void RenumberClauses()
    {
        for (; _nextToRenumber < _arena.Count; _nextToRenumber++)
        {
            if (IsCancelledAt(_nextToRenumber))
                return;

            Clause clause = _arena[_arena.At(_nextToRenumber)];
            if (clause.IsGarbage)
                continue;
            foreach (ref Literal literal in clause.Literals)
                literal = Renumbered(literal);
        }

        _nextToRenumber = NotRenumbering;
        _renumbered.Release();
        _kept.Release();
    }

    private Literal Renumbered(Literal literal) => _renumbered[literal.Variable.Index].WithValue(!literal.IsNegative);

    private bool IsCancelledAt(int index) => (index & CancellationMask) == CancellationMask && state.IsCancelled;
}
