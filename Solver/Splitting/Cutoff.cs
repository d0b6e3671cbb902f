namespace SatCluster.Solver.Splitting;

/// <summary>
/// The depth above which a cube is split without a search. The search of a cube that then overruns is mostly wasted,
/// and so is the split of a cube that was easy: the first pushes the depth down the tree, the second pulls it up.
/// </summary>
internal sealed class Cutoff(long cubeBudget)
{
    private const double Shallowest = 2;

    private double _depth = Shallowest;

    public bool SplitsAtOnce(CubeNode cube) => cube.Depth < _depth;

    public void NoteSplit(long searchTicks)
    {
        if (searchTicks >= cubeBudget)
            _depth += 0.5;
    }

    public void NoteRefutation(long searchTicks)
    {
        if (searchTicks < cubeBudget / 16)
            _depth = Math.Max(Shallowest, _depth - 0.05);
    }
}
