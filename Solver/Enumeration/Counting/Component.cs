using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Enumeration.Counting;

/// <summary>Unassigned variables that unsatisfied clauses tie together, and to no others.</summary>
/// <param name="Variables">In ascending order.</param>
/// <param name="Key">Equal only for components with the same clauses left.</param>
/// <param name="Branch">The shown variable to split on.</param>
internal sealed record Component(Variable[] Variables, byte[] Key, Variable Branch)
{
    /// <summary>What it is charged to the memory budget. Small ones are many and brief, and go free.</summary>
    public long Charge => Variables.Length < 256 ? 0 : (4L * Variables.Length) + Key.Length;
}
