using SatCluster.Solver.Engines.Cdcl.Scheduling;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Engines.LocalSearch;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Deciding;

/// <summary>Improves the CDCL engine's saved phases by local search on its irredundant clauses.</summary>
internal sealed class PhaseWalker(EngineState state, Phases phases)
{
    private readonly Walker _walker = new(state.Heap, state.Random);
    private readonly NativeList<Literal> _open = new(state.Heap);
    private readonly SearchMeter _meter = new(state);
    private int _walks;

    /// <summary>Runs at the root. What the assumptions imply is held fixed.</summary>
    public void Walk(Assumptions assumptions)
    {
        Trail trail = state.Trail;
        long start = state.Statistics.Ticks, budget = _meter.Collect() / 20, walkedBefore = _walker.Ticks;
        if (Assume(assumptions) && Load())
        {
            _walker.Weigh(FlipWeights.For(_walker.AverageSize, isRandom: _walks++ % 2 == 0));
            _walker.Walk(budget, state.Cancellation);
            for (int index = 0; index < _walker.Best.Length; index++)
                phases.Save(new Variable(index).WithValue(_walker.Best[index]));
        }

        _walker.Release();
        trail.Undo(0);
        state.Statistics.Ticks += _walker.Ticks - walkedBefore;
        state.Statistics.SideTicks += state.Statistics.Ticks - start;
    }

    private bool Assume(Assumptions assumptions)
    {
        for (int index = 0; index < assumptions.Count; index++)
        {
            if (state.Trail.IsOpen(assumptions[index]) && !TryDecide(assumptions[index]))
                return false;
        }

        return true;
    }

    private bool TryDecide(Literal literal)
    {
        state.Trail.Decide(literal);
        return state.Propagator.Propagate().IsNone && !state.IsCancelled;
    }

    private bool Load()
    {
        Trail trail = state.Trail;
        _walker.Reset(state.Space.Count);
        foreach (ClauseRef reference in state.Arena.All)
        {
            if (state.IsCancelled)
                return false;
            if (state.Arena[reference].IsEssential && trail.TryCollectOpen(state.Arena[reference].Literals, _open))
                _walker.Add(_open.Span);
        }

        // Propagating the phases first repairs the chains of implications that flips would take long to follow.
        for (var variable = new Variable(0); variable.Index < state.Space.Count; variable = new(variable.Index + 1))
        {
            if (trail.IsOpen(variable.Positive))
            {
                trail.Decide(variable.WithValue(phases.TargetOf(variable)));
                while (!state.Propagator.Propagate().IsNone && !state.IsCancelled)
                {
                }
            }

            if (state.IsCancelled)
                return false;
            _walker.Values[variable.Index] = trail.IsTrue(variable.Positive);
        }

        return _walker.Start(state.Cancellation);
    }
}
