using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing.Probing;

/// <summary>
/// PURL (Portillo and Rodrigues) under a budget: removes a literal from a clause when propagation refutes that
/// literal true with the rest of the clause false. It repeats while a pass removes something.
/// </summary>
internal sealed class Purl(EngineState state)
{
    private readonly ClauseProber _prober = new(state);
    private readonly NativeList<Literal> _order = new(state.Heap);

    public void Run(long tickLimit)
    {
        for (bool changed = true; changed;)
        {
            changed = false;
            for (int index = 0; index < state.Arena.Count && state.CanWorkUntil(tickLimit); index++)
                changed |= RemoveOneLiteral(state.Arena.At(index), tickLimit);
        }

        state.Trail.Undo(0);
    }

    private bool RemoveOneLiteral(ClauseRef reference, long tickLimit)
    {
        Clause clause = state.Arena[reference];
        if (clause.IsGarbage)
            return false;

        _order.Clear();
        _order.AddRange(clause.Literals);
        for (int tested = _order.Count - 1; tested >= 0 && state.CanWorkUntil(tickLimit); tested--)
        {
            // Testing from the back keeps the decisions on the front of the clause.
            (_order[tested], _order.Last) = (_order.Last, _order[tested]);
            state.Statistics.Ticks += 1 + (_order.Count >> 2);
            if (_prober.ProbeLast(reference, _order.Span) != ProbeOutcome.Kept)
                return true;
        }

        return false;
    }
}
