using System.Numerics;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Engines.Lookahead;

/// <summary>Draws the consequences of a round of looks: failed literals, autarkies and the branch.</summary>
internal sealed unsafe class LaneFindings(
    Lanes lanes,
    LaneScores scores,
    Candidates candidates,
    ResidualFormula formula,
    DecisionTrail trail,
    DenseNames names,
    FailureProver? prover)
{
    private const float LargestShare = 0.9f;

    /// <summary>Moves the lanes' failed literals to the trail.</summary>
    public void Settle(bool nodeHolds)
    {
        if (prover is not null)
        {
            prover.Replay(lanes.Failures.Span);
        }
        else if (!nodeHolds)
        {
            trail.NoteConflict(DecisionTrail.Unexplained, Literal.None);
        }
        else
        {
            int nesting = 0;
            foreach (Literal failed in lanes.Failures)
            {
                if (nesting == 0)
                    trail.Imply(~failed, DecisionTrail.Unexplained);
                nesting += failed == Literal.None ? -1 : 1;
            }
        }

        lanes.Failures.Clear();
    }

    /// <summary>
    /// The cut rule: a look that satisfies every clause it touches needs no other branch. Where two such looks differ
    /// the first has its way, which leaves an autarky again.
    /// </summary>
    public void GrantAutarkies(int scoredLanes)
    {
        for (int word = 0; 64 * word < scoredLanes; word++)
        {
            ulong autarkies = scores.AutarkiesIn(word);
            ulong* truth = lanes.TruthIn(word);
            foreach (int code in autarkies == 0 ? [] : formula.Variables)
            {
                var positive = new Literal(code);
                ulong isTrue = truth[Lanes.Words * (long)code];
                ulong granting = autarkies & (isTrue | truth[Lanes.Words * (code + 1L)]);
                if (granting != 0 && trail.ValueOf(positive) == DecisionTrail.Open)
                {
                    int lane = BitOperations.TrailingZeroCount(granting);
                    trail.Grant(((isTrue >> lane) & 1) != 0 ? positive : ~positive);
                }
            }
        }
    }

    public LookaheadResult ChooseBranch(int scoredLanes)
    {
        (int best, double bestRank) = (-1, -1);
        for (int lane = 0; lane < scoredLanes; lane += 2)
        {
            double positive = scores[lane], negative = scores[lane + 1];
            double rank = (positive * negative) + ((positive + negative) / 1024);
            if (rank > bestRank && trail.ValueOf(candidates.LiteralOf(lane)) == DecisionTrail.Open)
                (best, bestRank) = (lane, rank);
        }

        if (best < 0)
            return LookaheadResult.Simplified;

        // The value that constrains less goes first. It is the likelier to have a model, and has the larger tree.
        int first = scores[best] <= scores[best + 1] ? best : best + 1;
        float share = 1 / (1 + MathF.Sqrt((scores[first] + float.Epsilon) / (scores[first ^ 1] + float.Epsilon)));
        Literal branch = names.ToOuter(candidates.LiteralOf(first));
        return new LookaheadResult(Answer.Unknown, branch, Math.Min(share, LargestShare));
    }
}
