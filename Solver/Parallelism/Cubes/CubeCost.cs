namespace SatCluster.Solver.Parallelism.Cubes;

/// <summary>The effort spent in a cube, and the cubes closed with it.</summary>
internal readonly record struct CubeCost(long Ticks, long Cubes)
{
    public static CubeCost operator +(CubeCost left, CubeCost right) =>
        new(left.Ticks + right.Ticks, left.Cubes + right.Cubes);

    public static CubeCost operator -(CubeCost left, CubeCost right) =>
        new(left.Ticks - right.Ticks, left.Cubes - right.Cubes);
}
