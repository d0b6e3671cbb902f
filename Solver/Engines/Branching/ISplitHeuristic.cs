namespace SatCluster.Solver.Splitting.Heuristics;

/// <summary>
/// Chooses the variable on which a cube is split. Each worker has an instance of its own, which only that worker's
/// thread calls. Both halves of a split are always searched, so no choice can change an answer.
/// </summary>
public interface ISplitHeuristic
{
    /// <summary>
    /// Returns a literal of one of <see cref="SplitNode.Variables"/>, whose half is searched first; or 0 to have the
    /// cube solved whole, however long that takes.
    /// </summary>
    /// <param name="node">The cube, and what it leaves of the formula. It is valid only during the call.</param>
    int Choose(SplitNode node);
}
