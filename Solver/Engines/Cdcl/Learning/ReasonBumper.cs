using SatCluster.Solver.Engines.Cdcl.Scheduling;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Engines.Cdcl.Learning;

/// <summary>
/// Reason-side bumping (Liang et al., 2016): the reasons of the learned clause count as part of the conflict.
/// </summary>
internal sealed class ReasonBumper(EngineState state, ConflictGraph graph)
{
    private const int MaxDecisionsPerConflict = 10;
    private const int MaxGrowth = 10;

    private MovingAverage _decisionRate = new(10_000);
    private long _decisions;
    private Backoff _backoff;

    public void SeeReasons()
    {
        _decisionRate.Add(Math.Min(state.Statistics.Decisions - _decisions, 1000));
        _decisions = state.Statistics.Decisions;
        if (_decisionRate.Value >= MaxDecisionsPerConflict || _backoff.ShouldSkip())
            return;

        int seenBefore = graph.Seen.Count;
        bool fits = SeeReasonsUpTo(MaxGrowth * seenBefore);
        _backoff.Record(fits);
        if (fits)
            return;

        // So many variables would drown those of the conflict itself.
        graph.Touched.AddRange(graph.Seen.Span[seenBefore..]);
        graph.Seen.Resize(seenBefore);
    }

    private bool SeeReasonsUpTo(int limit)
    {
        Trail trail = state.Trail;
        foreach (Literal literal in graph.Learned.Span[1..])
        {
            Watch reason = trail.ReasonOf(literal);
            if (reason.IsBinary)
            {
                graph.See(reason.Blocker.Variable);
            }
            else if (!reason.Clause.IsNone)
            {
                state.Statistics.Ticks++;
                foreach (Literal other in state.Arena[reason.Clause].Literals)
                    graph.See(other.Variable);
            }

            if (graph.Seen.Count > limit)
                return false;
        }

        return true;
    }
}
