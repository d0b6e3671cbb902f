namespace SatCluster.Solver.Published.Backtracking;

/// <summary>DPLL as Bendersky gives it: a pure literal if there is one, else a unit clause, else a split.</summary>
internal sealed class Dpll(ProperClauses input, ProcedureRun run) : BacktrackingSearch(input, run)
{
    protected override bool[]? Reduce()
    {
        while (Formula.OpenClauses > 0)
        {
            if (!Formula.TryPure() && !Formula.TryUnit())
                return null;
        }

        Run.Trace?.Say("every clause is satisfied");
        return Formula.ToModel();
    }
}
