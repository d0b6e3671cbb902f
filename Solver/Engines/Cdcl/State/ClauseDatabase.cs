using System.Diagnostics;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.State;

/// <summary>
/// Adds, shortens and removes clauses, and keeps the watches, the root units and their proof ids in step. Binary
/// clauses are always irredundant: they are cheap, and gates and equivalences are read from them.
/// </summary>
internal sealed class ClauseDatabase(EngineState state)
{
    private readonly ClauseArena _arena = state.Arena;
    private readonly WatchLists _watches = state.Watches;
    private readonly Trail _trail = state.Trail;
    private readonly ProofTracer _proof = state.Proof;
    private readonly VariableMap _variables = state.Variables;
    private readonly NativeList<Literal> _open = new(state.Heap);
    private readonly NativeList<Literal> _units = new(state.Heap);

    public bool IsRefuted { get; private set; }

    public long EmptyClauseId { get; private set; }

    /// <summary>
    /// Whether the lists hold each clause's two watches. If not, a technique may use them as it likes.
    /// </summary>
    public bool IsWatched { get; set; }

    public int IrredundantCount { get; private set; }

    /// <summary>The outer literals fixed so far, oldest first.</summary>
    public ReadOnlySpan<Literal> Units => _units.Span;

    /// <summary>
    /// At the root, adds a clause without its false literals. Returns none if it was satisfied, unit or empty.
    /// </summary>
    /// <param name="literals">No variable twice.</param>
    /// <param name="id">The clause's proof id.</param>
    /// <param name="glue">The glue of a redundant clause, or 0 for an irredundant one.</param>
    public ClauseRef Add(ReadOnlySpan<Literal> literals, long id, int glue = 0)
    {
        if (!TryKeepOpenLiterals(literals, ref id))
            return ClauseRef.None;

        return Store(_open.Span, id, glue);
    }

    /// <summary>Stores a clause of two or more literals as it is, watching the first two.</summary>
    public ClauseRef Store(ReadOnlySpan<Literal> literals, long id, int glue)
    {
        ClauseRef added = _arena.Add(literals, id);
        if (glue > 0 && literals.Length > 2)
        {
            Clause clause = _arena[added];
            clause.IsRedundant = true;
            clause.Glue = glue;
            clause.Life = Clause.MaxLife;
        }
        else
        {
            IrredundantCount++;
            NoteAdded(literals);
        }

        Attach(added);
        return added;
    }

    /// <summary>Turns a clause into garbage. Its watches stay until the next collection.</summary>
    public void Remove(ClauseRef removed)
    {
        Clause clause = _arena[removed];
        if (clause.IsEssential)
        {
            IrredundantCount--;
            NoteRemoved(clause.Literals);
        }

        clause.IsGarbage = true;
    }

    /// <summary>Removes a clause that another subsumes, and gives that one its standing if it has less.</summary>
    public void RemoveSubsumed(ClauseRef subsumed, ClauseRef by)
    {
        Clause weaker = _arena[subsumed], stronger = _arena[by];
        if (stronger.IsRedundant && weaker.IsRedundant)
        {
            stronger.Glue = Math.Min(stronger.Glue, weaker.Glue);
            stronger.Life = Math.Max(stronger.Life, weaker.Life);
            stronger.IsOnProbation &= weaker.IsOnProbation;
        }
        else if (stronger.IsRedundant)
        {
            stronger.IsRedundant = false;
            IrredundantCount++;
            NoteAdded(stronger.Literals);
        }

        Remove(subsumed);
    }

    /// <summary>
    /// Overwrites a clause with one of two or more literals that is no longer, watching the first two.
    /// </summary>
    public void Rewrite(ClauseRef rewritten, ReadOnlySpan<Literal> literals, long id)
    {
        Clause clause = _arena[rewritten];
        Debug.Assert(literals.Length >= 2 && literals.Length <= clause.Size && !clause.IsGarbage);
        Detach(rewritten);
        if (!clause.IsRedundant)
        {
            NoteRemoved(clause.Literals);
        }
        else if (literals.Length == 2)
        {
            clause.IsRedundant = false;
            IrredundantCount++;
        }

        clause.Size = literals.Length;
        clause.Glue = Math.Min(clause.Glue, literals.Length - 1);
        literals.CopyTo(clause.Literals);
        _arena.SetId(rewritten, id);
        if (!clause.IsRedundant)
            NoteAdded(literals);
        Attach(rewritten);
    }

    /// <summary>At the root, puts a clause that is no longer in another's place, as <see cref="Add"/> would.</summary>
    public void Replace(ClauseRef replaced, ReadOnlySpan<Literal> literals, long id)
    {
        if (TryKeepOpenLiterals(literals, ref id))
            Rewrite(replaced, _open.Span, id);
        else
            Remove(replaced);
    }

    private void Attach(ClauseRef attached)
    {
        if (!IsWatched)
            return;

        Clause clause = _arena[attached];
        _watches.Add(clause[0], Watch.Of(attached, clause[1], clause.Size == 2));
        _watches.Add(clause[1], Watch.Of(attached, clause[0], clause.Size == 2));
    }

    public void Detach(ClauseRef detached)
    {
        if (!IsWatched)
            return;

        _watches.Remove(_arena[detached][0], detached);
        _watches.Remove(_arena[detached][1], detached);
    }

    /// <summary>Propagates at the root and proves each new unit. Returns false if the engine has halted.</summary>
    public bool PropagateUnits()
    {
        Debug.Assert(_trail.Level == 0);
        if (state.IsHalted)
            return false;

        Debug.Assert(IsWatched);
        int proved = _trail.Count;
        ClauseRef conflict = state.Propagator.Propagate();
        foreach (Literal unit in _trail.Literals[proved..])
            RecordUnit(unit, _proof.DeriveFromTrail([unit], _trail.ReasonOf(unit).Clause));
        if (!conflict.IsNone)
            Refute(_proof.DeriveFromTrail([], conflict));
        return !state.IsHalted;
    }

    public void Refute(long emptyClauseId)
    {
        if (!IsRefuted)
            (IsRefuted, EmptyClauseId) = (true, emptyClauseId);
    }

    /// <summary>
    /// Leaves two or more open literals in the scratch list, or deals with the clause and returns false.
    /// </summary>
    private bool TryKeepOpenLiterals(ReadOnlySpan<Literal> literals, ref long id)
    {
        Debug.Assert(_trail.Level == 0);
        if (!_trail.TryCollectOpen(literals, _open))
            return false;

        if (_open.Count < literals.Length && _proof.IsOn)
        {
            foreach (Literal literal in literals)
            {
                if (_trail.IsFalse(literal))
                    _proof.HintUnit(literal);
            }

            _proof.Hint(id);
            id = _proof.Derive(_open.Span);
        }

        if (_open.Count == 0)
        {
            Refute(id);
        }
        else if (_open.Count == 1)
        {
            _trail.Assign(_open[0], default);
            RecordUnit(_open[0], id);
        }

        return _open.Count >= 2;
    }

    private void RecordUnit(Literal unit, long id)
    {
        Literal outer = _variables.ToOuter(unit);
        _variables.StatusOf(outer.Variable) = outer.IsNegative ? VariableStatus.False : VariableStatus.True;
        _proof.SetUnitId(outer.Variable, id);
        _units.Add(outer);
    }

    private void NoteAdded(ReadOnlySpan<Literal> literals)
    {
        foreach (Literal literal in literals)
        {
            _variables.Pending[literal.Variable] |=
                Pending.Subsumption | (Pending)((int)Pending.FactorPositive << (literal.Code & 1));
        }
    }

    private void NoteRemoved(ReadOnlySpan<Literal> literals)
    {
        foreach (Literal literal in literals)
            _variables.Pending[literal.Variable] |= Pending.Elimination;
    }
}
