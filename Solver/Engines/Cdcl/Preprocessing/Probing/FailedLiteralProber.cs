using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing.Probing;

/// <summary>
/// Failed literal probing: a literal that propagates to a conflict is false. Only literals with a binary implication
/// can fail, and none that a successful probe has implied since the last new unit.
/// </summary>
internal sealed class FailedLiteralProber(EngineState state)
{
    private readonly Trail _trail = state.Trail;
    private readonly LiteralTable<int> _unitsWhenImplied = new(state.Space);
    private readonly NativeList<Literal> _marked = new(state.Heap);
    private int _next = state.Options.StartAmong(2 * state.Space.Count);

    public void Run(long tickLimit)
    {
        _unitsWhenImplied.Clear();
        int literals = 2 * state.Space.Count;
        for (int untried = literals; untried > 0 && state.CanWorkUntil(tickLimit); untried--)
        {
            var probe = new Literal(_next = (_next + 1) % literals);
            ReadOnlySpan<Watch> implied = state.Watches[~probe];
            if (_trail.IsOpen(probe) && !implied.IsEmpty && implied[0].IsBinary
                && _unitsWhenImplied[probe] != _trail.Count + 1 && Fails(probe))
            {
                untried = literals;
            }
        }
    }

    private bool Fails(Literal probe)
    {
        int units = _trail.Count;
        _trail.Decide(probe);
        ClauseRef conflict = state.Propagator.Propagate();
        if (conflict.IsNone)
        {
            _unitsWhenImplied.Set(_trail.Literals[units..], units + 1);
            _trail.Undo(0);
            return false;
        }

        Literal unit = ~FindDominator(conflict);
        long id = state.Proof.DeriveFromTrail([unit], conflict);
        _trail.Undo(0);
        state.Clauses.Add([unit], id);
        state.Clauses.PropagateUnits();
        return true;
    }

    /// <summary>
    /// The first unique implication point, whose negation refutes the probe and all else that implies it.
    /// </summary>
    private Literal FindDominator(ClauseRef conflict)
    {
        int open = Mark(conflict);
        for (int position = _trail.Count - 1; ; position--)
        {
            Literal literal = _trail[position];
            if (!state.Marks[~literal])
                continue;
            if (--open == 0)
            {
                state.Marks.Set(_marked.Span, false);
                _marked.Clear();
                return literal;
            }

            open += Mark(_trail.ReasonOf(literal).Clause);
        }
    }

    private int Mark(ClauseRef clause)
    {
        int before = _marked.Count;
        foreach (Literal literal in state.Arena[clause].Literals)
        {
            if (_trail.IsFalse(literal) && _trail.LevelOf(literal) > 0 && !state.Marks[literal])
            {
                state.Marks[literal] = true;
                _marked.Add(literal);
            }
        }

        return _marked.Count - before;
    }
}
