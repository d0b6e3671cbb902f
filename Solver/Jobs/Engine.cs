namespace SatCluster.Solver.Jobs;

/// <summary>The procedure that searches for a model.</summary>
public enum Engine
{
    /// <summary>Conflict-driven clause learning, local search and lookahead, each as far as it makes progress.</summary>
    Auto = 0,

    /// <summary>Conflict-driven clause learning.</summary>
    Cdcl = 1,

    /// <summary>
    /// Local search on the whole formula, whatever the strategy. It finds models only: on an unsatisfiable formula that
    /// preprocessing does not refute, it runs until it is stopped.
    /// </summary>
    Walk = 2,

    /// <summary>Lookahead alone, down to the leaves of the cube tree, whatever the strategy.</summary>
    Lookahead = 3,
}
