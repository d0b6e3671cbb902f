using SatCluster.Solver.Splitting.Heuristics;

namespace SatCluster.Solver.Engines.Branching;

/// <summary>
/// The variable whose two values set the most others by unit propagation, among those of the most short clauses. One
/// with a value that fails is taken at once.
/// </summary>
internal sealed class PropagationCount : ISplitHeuristic
{
    private const int Candidates = 128;

    private readonly LiteralScores _scores = new();

    public int Choose(SplitNode node)
    {
        _scores.Count(node, LiteralScores.Exclusion);
        int[] candidates =
        [
            .. node.Variables.ToArray()
                .OrderByDescending(variable => LiteralScores.Balanced(_scores[variable], _scores[-variable]))
                .Take(Candidates),
        ];
        foreach (int variable in candidates)
        {
            foreach (int literal in (ReadOnlySpan<int>)[variable, -variable])
            {
                if (node.Propagate(literal) is not { } implied)
                    return literal;
                _scores[literal] = implied;
            }
        }

        // The value that sets fewer is the likelier to have a model.
        return -_scores.Best(candidates, LiteralScores.Balanced);
    }
}
