using SatCluster.Solver.Splitting.Heuristics;

namespace SatCluster.Solver.Engines.Branching;

/// <summary>The first of the user's literals that is still open. A cube that has set them all is not split.</summary>
internal sealed class VariableList(int[] literals) : ISplitHeuristic
{
    public int Choose(SplitNode node) => literals.Select(node.FromInput).FirstOrDefault(literal => literal != 0);
}
