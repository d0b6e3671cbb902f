namespace SatCluster.Solver.Parallelism.Cubes;

/// <summary>A node of the cube tree that a worker is done with.</summary>
/// <param name="Worker">Who had it.</param>
/// <param name="Literals">Its decisions from the root down, as the input has them.</param>
/// <param name="Ticks">What it cost, without its halves but with any attempt that overran.</param>
/// <param name="Result">What became of it.</param>
/// <param name="Method">What refuted it, satisfied it or chose its split.</param>
/// <param name="Given">The number of the user's cube that it lies in, from 1; or 0.</param>
internal readonly record struct CubeRecord(
    int Worker, int[] Literals, long Ticks, CubeResult Result, string Method, int Given)
{
    public int Depth => Literals.Length;

    /// <summary>The wall time in which its <see cref="Ticks"/> were spent.</summary>
    public double Seconds { get; init; }

    /// <summary>Those that CDCL met in that time.</summary>
    public long Conflicts { get; init; }
}

internal enum CubeResult
{
    Split,
    Unsat,
    Sat,
}
