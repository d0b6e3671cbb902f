namespace SatCluster.Solver.Jobs;

/// <summary>
/// The procedure that searches for a model. Those from <see cref="Dp"/> on are published ones, which run alone on one
/// thread, on the formula as it was given, and fill <see cref="SolveResult.Rules"/>.
/// </summary>
public enum Engine
{
    /// <summary>
    /// Conflict-driven clause learning, local search and lookahead, each as far as it makes progress.
    /// </summary>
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

    /// <summary>The unit, pure literal and resolution rules of 1960. Its memory can grow exponentially.</summary>
    Dp = 4,

    /// <summary>The pure literal and unit rules, with splitting and chronological backtracking.</summary>
    Dpll = 5,

    /// <summary>
    /// Backtracking with the polarised and cut rules: complete, linear on Horn and at most quadratic on 2-SAT.
    /// </summary>
    Horn2sat = 6,

    /// <summary>
    /// Keeps every minimal assignment that satisfies the clauses so far. Its memory can grow exponentially, and it
    /// gives no proof.
    /// </summary>
    Clausewise = 7,

    /// <summary>Single lookahead unit resolution. It never backtracks, and may give up.</summary>
    Slur = 8,

    /// <summary>
    /// PURL at <see cref="SolveOptions.PurlLevel"/>, then choices with PURL after each. It may give up.
    /// </summary>
    SolveRemLit = 9,
}
