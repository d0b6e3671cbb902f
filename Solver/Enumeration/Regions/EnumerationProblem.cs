using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Enumeration.Regions;

/// <summary>What every worker of one listing or count is given.</summary>
/// <param name="Clauses">The formula, with the assumptions as units.</param>
/// <param name="Shown">The variables that tell models apart, in the order in which a model lists them.</param>
/// <param name="IsCount">Whether only the number of models is wanted.</param>
internal sealed record EnumerationProblem(ClauseSet Clauses, Variable[] Shown, bool IsCount)
{
    /// <summary>The region that holds every model.</summary>
    public Region Whole => new([], [], IsCount ? Shown : []);
}
