using SatCluster.Solver.Splitting.Heuristics;

namespace SatCluster.Solver.Engines.Branching;

/// <summary>Any literal, each as likely: what every other heuristic has to beat.</summary>
internal sealed class RandomChoice : ISplitHeuristic
{
    public int Choose(SplitNode node) =>
        node.Variables[node.Random.Next(node.Variables.Length)] * (node.Random.Next(2) == 0 ? 1 : -1);
}
