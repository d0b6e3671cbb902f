using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Parallelism.Cubes;

namespace SatCluster.Grains.Monitoring.Stories;

/// <summary>Turns a coordinator's sketch of its tree into what a user is shown.</summary>
internal static class TreeViews
{
    /// <param name="sketch">Each node before its children.</param>
    /// <param name="names">Of the job's formula.</param>
    /// <param name="earlier">The last run's tree, for the costs: a checkpoint keeps only the root's.</param>
    /// <param name="isLive">Whether workers still have their cubes.</param>
    public static CubeView[] Of(SketchedCube[] sketch, VariableNames names, CubeView[] earlier, bool isLive)
    {
        Dictionary<(int Parent, int Decision), int> known =
            earlier.Index().ToDictionary(node => (node.Item.Parent, node.Item.Decision), node => node.Index);
        int?[] matches = new int?[sketch.Length];
        var views = new CubeView[sketch.Length];
        foreach ((int index, SketchedCube cube) in sketch.Index())
        {
            int decision = cube.Parent < 0 ? 0 : names.ToDimacs(cube.Decision);
            if ((cube.Parent < 0 ? -1 : matches[cube.Parent]) is { } parent
                && known.TryGetValue((parent, decision), out int match))
            {
                matches[index] = match;
            }

            CubeView before = matches[index] is > 0 and int same ? earlier[same] : default;
            views[index] = new CubeView(
                cube.Parent,
                decision,
                StateOf(cube.State, isLive),
                cube.Share,
                cube.Closed,
                before.Ticks + cube.Ticks,
                before.Cubes + cube.Cubes);
        }

        return views;
    }

    private static CubeState StateOf(SketchState state, bool isLive) => state switch
    {
        SketchState.Working when isLive => CubeState.Working,
        SketchState.Closed => CubeState.Closed,
        SketchState.Satisfied => CubeState.Satisfied,
        _ => CubeState.Waiting,
    };
}
