namespace SatCluster.Solver.Engines.Cdcl.State;

/// <summary>A clause's place in the arena, in words. Collecting the arena moves clauses.</summary>
internal readonly record struct ClauseRef(int Offset)
{
    /// <summary>No clause starts at offset 0.</summary>
    public static ClauseRef None => default;

    public bool IsNone => Offset == 0;
}
