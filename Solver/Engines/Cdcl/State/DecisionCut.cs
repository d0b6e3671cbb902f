using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.State;

/// <summary>Finds the decisions that a conflict or an implied literal rests on.</summary>
internal sealed class DecisionCut(EngineState state)
{
    private readonly Trail _trail = state.Trail;
    private readonly LiteralTable<bool> _marks = state.Marks;
    private readonly NativeList<Literal> _reached = new(state.Heap);
    private readonly NativeList<Literal> _clause = new(state.Heap);
    private readonly RankedList _decisions = new(state.Heap);

    /// <summary>The last cut: the implied literal, if any, then the negated decisions, highest level first.</summary>
    public ReadOnlySpan<Literal> Clause => _clause.Span;

    /// <summary>Whether the last cut went through a redundant clause.</summary>
    public bool UsedRedundant { get; private set; }

    /// <param name="start">A false clause, or the reason of <paramref name="implied"/>.</param>
    /// <param name="implied">The one true literal of the clause, or none.</param>
    public void Find(ClauseRef start, Literal implied)
    {
        _clause.Clear();
        _reached.Clear();
        UsedRedundant = false;
        if (implied != Literal.None)
            _clause.Add(implied);

        _decisions.Clear();
        ReachAll(start);
        for (int next = 0; next < _reached.Count; next++)
        {
            Literal literal = _reached[next];
            Watch reason = _trail.ReasonOf(literal);
            if (reason.IsBinary)
                Reach(reason.Blocker);
            else if (!reason.Clause.IsNone)
                ReachAll(reason.Clause);
            else
                _decisions.Add((uint)_trail.LevelOf(literal), literal.Code);
        }

        _marks.Set(_reached.Span, false);
        _decisions.Sort();
        for (int index = _decisions.Count - 1; index >= 0; index--)
            _clause.Add(new Literal(_decisions[index]));
    }

    private void ReachAll(ClauseRef reference)
    {
        Clause clause = state.Arena[reference];
        UsedRedundant |= !clause.IsEssential;
        state.Statistics.Ticks++;
        foreach (Literal literal in clause.Literals)
        {
            if (_trail.IsFalse(literal))
                Reach(literal);
        }
    }

    private void Reach(Literal literal)
    {
        if (_marks[literal] || _trail.LevelOf(literal) == 0)
            return;

        _marks[literal] = true;
        _reached.Add(literal);
    }
}
