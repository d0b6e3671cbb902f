using SatCluster.Solver.Engines.Cdcl.Deciding;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Learning;

/// <summary>Takes in other workers' clauses during search, and goes back only as far as a clause demands.</summary>
internal sealed class ClauseImporter(EngineState state, Decider decider, IClauseExchange? exchange)
{
    private readonly Trail _trail = state.Trail;
    private readonly VariableMap _variables = state.Variables;
    private readonly NativeList<Literal> _outer = new(state.Heap);
    private readonly NativeList<Literal> _inner = new(state.Heap);

    public bool HasImports => exchange is { HasImports: true };

    /// <summary>
    /// Adds waiting clauses to a trail that is fully propagated, until one implies a literal above the root.
    /// </summary>
    public void Import()
    {
        state.Exporter.ExportUnits();
        while ((_trail.Level == 0 || _trail.Head == _trail.Count) && !state.IsHalted
            && exchange!.TryImport(out ReadOnlySpan<Literal> clause, out int glue, out long id))
        {
            if (clause.Length == 1)
                state.Statistics.ImportedUnits++;
            else
                state.Statistics.ImportedClauses++;
            state.Statistics.Ticks += 1 + (clause.Length / 2);

            // One above the sender's glue: a foreign clause earns the lowest tier only by being used here.
            if (TrySubstitute(clause, ref id) && TryLeaveOutFixed(ref id))
                Add(id, glue + 1);
        }

        state.Exporter.SkipKnownUnits();
    }

    /// <summary>False if the clause names an eliminated variable, or becomes a tautology.</summary>
    private bool TrySubstitute(ReadOnlySpan<Literal> clause, ref long id)
    {
        id = state.Proof.Admit(clause, id);
        _outer.Clear();
        _outer.AddRange(clause);
        for (int index = 0; index < _outer.Count; index++)
        {
            Literal literal = _outer[index];
            if (_variables.StatusOf(literal.Variable) != VariableStatus.Removed)
                continue;
            if (!state.Substitutions.TryFind(literal, out (Literal Substitute, long Id) found))
                return false;

            _outer[index--] = _outer.Last;
            _outer.Pop();
            bool isThere = false;
            foreach (Literal other in _outer)
            {
                if (other == ~found.Substitute)
                    return false;
                isThere |= other == found.Substitute;
            }

            if (!isThere)
                _outer.Add(found.Substitute);
            state.Proof.Hint(found.Id);
            state.Proof.Hint(id);
            id = state.Proof.DeriveOuter(_outer.Span);
            state.Statistics.Ticks++;
        }

        return true;
    }

    /// <summary>False if a unit satisfies the clause, or it has a variable that the formula lacks.</summary>
    private bool TryLeaveOutFixed(ref long id)
    {
        _inner.Clear();
        foreach (Literal literal in _outer)
        {
            VariableStatus status = _variables.StatusOf(literal.Variable);
            if (status == VariableStatus.Free && _variables.HasInner(literal.Variable))
                _inner.Add(_variables.ToInner(literal));
            else if (status != (literal.IsNegative ? VariableStatus.True : VariableStatus.False))
                return false;
        }

        if (_inner.Count == _outer.Count || !state.Proof.IsOn)
            return true;

        foreach (Literal literal in _outer)
        {
            if (_variables.StatusOf(literal.Variable) != VariableStatus.Free)
                state.Proof.Hint(state.Proof.UnitIdOf(literal.Variable));
        }

        state.Proof.Hint(id);
        id = state.Proof.Derive(_inner.Span);
        return true;
    }

    private void Add(long id, int glue)
    {
        Span<Literal> clause = _inner.Span;
        if (clause.Length < 2)
        {
            decider.Backtrack(0);
            state.Clauses.Add(clause, id);
            return;
        }

        BringBestWatchTo(clause);
        BringBestWatchTo(clause[1..]);
        (Literal first, Literal second) = (clause[0], clause[1]);
        bool implies = false;
        if (_trail.IsFalse(second) && !(_trail.IsTrue(first) && _trail.LevelOf(first) <= _trail.LevelOf(second)))
        {
            implies = _trail.IsOpen(first) || _trail.LevelOf(first) > _trail.LevelOf(second);
            decider.Backtrack(_trail.LevelOf(second) - (implies ? 0 : 1));
        }

        ClauseRef added = state.Clauses.Store(clause, id, glue);
        if (state.Arena[added] is { IsRedundant: true } stored)
        {
            // Its sender vivifies it, and sends what comes of that.
            stored.IsOnProbation = stored.IsVivified = true;
        }

        if (implies)
            _trail.Assign(first, Watch.Of(added, second, clause.Length == 2));
    }

    private void BringBestWatchTo(Span<Literal> literals)
    {
        for (int index = 1; index < literals.Length; index++)
        {
            if (RankOf(literals[index]) > RankOf(literals[0]))
                (literals[0], literals[index]) = (literals[index], literals[0]);
        }
    }

    /// <summary>The earliest true literal is best, then an open one, then the latest false one.</summary>
    private long RankOf(Literal literal) =>
        _trail.IsOpen(literal) ? int.MaxValue
        : _trail.IsTrue(literal) ? long.MaxValue - _trail.LevelOf(literal)
        : _trail.LevelOf(literal);
}
