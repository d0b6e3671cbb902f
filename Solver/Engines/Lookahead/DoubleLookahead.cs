namespace SatCluster.Solver.Engines.Lookahead;

/// <summary>
/// Looks ahead again under the looks that constrain the formula most, as these often fail on a second literal. A look
/// is tried if its score beats that of the last one which did not fail, a bar that sinks from node to node (Heule and
/// van Maaren, 2007).
/// </summary>
internal sealed class DoubleLookahead(Lanes outer, Lanes inner, LaneScores scores)
{
    private const float Sinking = 0.9f;

    private float _bar;

    public long LiteralsVisited => inner.LiteralsVisited;

    /// <summary>Fails the outer lanes that it can. Returns false if that refutes the node.</summary>
    public bool Run(int scoredLanes, CancellationToken cancellation)
    {
        _bar *= Sinking;
        while (BestLane(scoredLanes) is >= 0 and int lane)
        {
            inner.StartUnder(outer, lane);
            if (inner.Saturate(cancellation))
                _bar = scores[lane];
            else if (!outer.Fail(lane, inner.Failures.Span) || !outer.Saturate(cancellation))
                return false;
        }

        return true;
    }

    private int BestLane(int scoredLanes)
    {
        (int best, float score) = (-1, _bar);
        for (int lane = 0; lane < scoredLanes; lane++)
        {
            if (scores[lane] > score && outer.IsOpen(lane))
                (best, score) = (lane, scores[lane]);
        }

        return best;
    }
}
