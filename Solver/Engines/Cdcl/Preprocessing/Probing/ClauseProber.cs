using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing.Probing;

/// <summary>What probing did to a clause.</summary>
internal enum ProbeOutcome
{
    Kept,
    Shortened,
    Removed,
}

/// <summary>
/// The step that vivification and PURL share: make a clause's literals false one by one, and shorten it to the
/// decisions behind a conflict or an implied literal. Decisions stay on the trail for the next clause to reuse.
/// </summary>
internal sealed class ClauseProber(EngineState state)
{
    private readonly Trail _trail = state.Trail;
    private readonly DecisionCut _cut = state.DecisionCut;

    /// <param name="reference">A watched clause.</param>
    /// <param name="order">Its literals in the order to try them, outside the arena.</param>
    /// <param name="purl">Whether to test the last literal as PURL does: true, with the others false.</param>
    public ProbeOutcome Probe(ClauseRef reference, ReadOnlySpan<Literal> order, bool purl)
    {
        Reuse(reference, order);
        state.Propagator.Ignored = reference;
        ProbeOutcome outcome = Falsify(reference, order, out bool hasDecidedLast);
        state.Propagator.Ignored = ClauseRef.None;
        if (outcome == ProbeOutcome.Kept && hasDecidedLast && purl)
            return TestAsTrue(reference, order[^1]);

        // The level on which the ignored clause was unit lacks its implication, so it is not reused.
        if (outcome == ProbeOutcome.Kept && hasDecidedLast)
            _trail.Undo(Math.Max(0, _trail.Level - 2));
        return outcome;
    }

    /// <summary>PURL's test alone: whether propagation refutes the last literal true with the others false.</summary>
    public ProbeOutcome ProbeLast(ClauseRef reference, ReadOnlySpan<Literal> order)
    {
        // With the others false the clause itself makes the last literal true.
        Reuse(reference, order[..^1]);
        foreach (Literal literal in order[..^1])
        {
            if (_trail.IsTrue(literal))
                return ShortenToImplied(reference, literal);
            if (_trail.IsOpen(literal) && Decide(~literal) is { IsNone: false } conflict)
                return ShortenToConflict(reference, conflict);
        }

        return ProbeOutcome.Kept;
    }

    private void Reuse(ClauseRef reference, ReadOnlySpan<Literal> order)
    {
        int level = 0;
        foreach (Literal literal in order)
        {
            if (level < _trail.Level && _trail[_trail.StartOf(level + 1)] == ~literal)
                level++;
            else if (!_trail.IsFalse(literal) || _trail.LevelOf(literal) > level)
                break;
        }

        Literal implied = _trail.LiteralImpliedBy(reference, state.Arena[reference]);
        _trail.Undo(implied == Literal.None ? level : Math.Min(level, _trail.LevelOf(implied) - 1));
    }

    private ProbeOutcome Falsify(ClauseRef reference, ReadOnlySpan<Literal> order, out bool hasDecidedLast)
    {
        hasDecidedLast = false;
        int decided = 0;
        foreach (Literal literal in order)
        {
            if (_trail.IsTrue(literal))
                return ShortenToImplied(reference, literal);
            if (_trail.IsOpen(literal) && Decide(~literal) is { IsNone: false } conflict)
                return ShortenToConflict(reference, conflict);
            decided += _trail.LevelOf(literal) > 0 && _trail.ReasonOf(literal).Clause.IsNone ? 1 : 0;
        }

        // Literals that others falsified can go.
        hasDecidedLast = decided == order.Length;
        return hasDecidedLast ? ProbeOutcome.Kept : ShortenToConflict(reference, reference);
    }

    private ProbeOutcome TestAsTrue(ClauseRef reference, Literal last)
    {
        _trail.Undo(_trail.Level - 1);
        _trail.Assign(last, Watch.Of(reference, last));
        ClauseRef conflict = state.Propagator.Propagate();
        return conflict.IsNone ? ProbeOutcome.Kept : ShortenToConflict(reference, conflict);
    }

    private ClauseRef Decide(Literal literal)
    {
        _trail.Decide(literal);
        return state.Propagator.Propagate();
    }

    private ProbeOutcome ShortenToConflict(ClauseRef reference, ClauseRef conflict)
    {
        _cut.Find(conflict, Literal.None);
        ProbeOutcome outcome = Shorten(reference, conflict);
        if (outcome != ProbeOutcome.Kept)
            return outcome;

        _trail.Undo(_trail.Level - 1);
        return _cut.UsedRedundant || state.Arena[reference].IsRedundant ? outcome : Remove(reference);
    }

    private ProbeOutcome ShortenToImplied(ClauseRef reference, Literal implied)
    {
        if (_trail.LevelOf(implied) == 0)
            return Remove(reference);

        // A learned clause that the others imply by propagation adds nothing to them.
        if (state.Arena[reference].IsRedundant)
            return Remove(reference);

        ClauseRef reason = _trail.ReasonOf(implied).Clause;
        _cut.Find(reason, implied);
        return Shorten(reference, reason);
    }

    private ProbeOutcome Shorten(ClauseRef reference, ClauseRef conflict)
    {
        ReadOnlySpan<Literal> shorter = _cut.Clause;
        if (shorter.Length >= state.Arena[reference].Size)
            return ProbeOutcome.Kept;

        long id = state.Proof.DeriveFromTrail(shorter, conflict);
        if (shorter.Length < 2)
        {
            _trail.Undo(0);
            state.Clauses.Replace(reference, shorter, id);
            state.Clauses.PropagateUnits();
            return ProbeOutcome.Shortened;
        }

        // The first two literals have the highest levels, so below them the new watches are open.
        Literal implied = _trail.LiteralImpliedBy(reference, state.Arena[reference]);
        int level = Math.Min(_trail.LevelOf(shorter[0]), _trail.LevelOf(shorter[1]));
        _trail.Undo((implied == Literal.None ? level : Math.Min(level, _trail.LevelOf(implied))) - 1);
        state.Clauses.Rewrite(reference, shorter, id);
        Clause shortened = state.Arena[reference];
        state.Exporter.Export(shorter, shortened.IsRedundant ? shortened.Glue : shorter.Length - 1, id);
        return ProbeOutcome.Shortened;
    }

    /// <summary>Detaches at once: a removed clause must not help to show that another is implied.</summary>
    private ProbeOutcome Remove(ClauseRef reference)
    {
        state.Clauses.Detach(reference);
        state.Clauses.Remove(reference);
        return ProbeOutcome.Removed;
    }
}
