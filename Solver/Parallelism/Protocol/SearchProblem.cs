using SatCluster.Solver.Engines;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs;

namespace SatCluster.Solver.Parallelism.Protocol;

/// <summary>What preprocessing left: all that a worker on any machine needs to know of its job.</summary>
/// <param name="Clauses">The simplified formula, with proof ids.</param>
/// <param name="Assumptions">The user's assumptions; no variable twice.</param>
/// <param name="Clock">The logical time by which the clauses were derived.</param>
/// <param name="Engine">The options of worker 0.</param>
/// <param name="Pacing">The budgets.</param>
internal sealed record SearchProblem(
    ClauseSet Clauses, Literal[] Assumptions, long Clock, EngineOptions Engine, Pacing Pacing)
{
    /// <summary>What searches the whole formula. Cubes always go to CDCL.</summary>
    public Engine Procedure { get; init; } = Jobs.Engine.Cdcl;

    public JobKind Kind { get; init; }

    /// <summary>In a count or a listing, the variables that tell models apart.</summary>
    public Variable[] Shown { get; init; } = [];

    public SplitPlan Plan { get; init; } = SplitPlan.Default;

    /// <summary>The user's numbers, for heuristics and the cube log.</summary>
    public VariableNames Names { get; init; } = VariableNames.Identity(Clauses.VariableCount);
}
