namespace SatCluster.Solver.Jobs;

/// <summary>The procedure that searches for a model.</summary>
public enum Engine
{
    /// <summary>The solver chooses.</summary>
    Auto = 0,

    /// <summary>Conflict-driven clause learning.</summary>
    Cdcl = 1,
}
