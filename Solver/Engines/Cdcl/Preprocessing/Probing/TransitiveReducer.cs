using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing.Probing;

/// <summary>Transitive reduction: removes a binary clause whose implication other binary clauses also give.</summary>
internal sealed class TransitiveReducer(EngineState state)
{
    private readonly NativeList<Literal> _reached = new(state.Heap);
    private int _next;

    public void Run(long tickLimit)
    {
        ClauseArena arena = state.Arena;
        for (int untried = arena.Count; untried > 0 && state.CanWorkUntil(tickLimit); untried--)
        {
            ClauseRef reference = arena.At(_next = (_next + 1) % arena.Count);
            Clause clause = arena[reference];
            if (clause.Size == 2 && !clause.IsGarbage && HasOtherPath(~clause[0], clause[1], reference, tickLimit))
            {
                state.Clauses.Detach(reference);
                state.Clauses.Remove(reference);
            }
        }
    }

    private bool HasOtherPath(Literal source, Literal target, ClauseRef direct, long tickLimit)
    {
        LiteralTable<bool> marks = state.Marks;
        _reached.Clear();
        _reached.Add(source);
        marks[source] = true;
        for (int next = 0; next < _reached.Count && !marks[target] && state.CanWorkUntil(tickLimit); next++)
        {
            ReadOnlySpan<Watch> watches = state.Watches[~_reached[next]];
            state.Statistics.Ticks += 1 + (watches.Length >> 3);
            foreach (Watch watch in watches)
            {
                if (watch.IsBinary && !marks[watch.Blocker] && watch.Clause != direct)
                {
                    marks[watch.Blocker] = true;
                    _reached.Add(watch.Blocker);
                }
            }
        }

        bool found = marks[target];
        marks.Set(_reached.Span, false);
        return found;
    }
}
