namespace SatCluster.Solver.Classic;

/// <summary>DPLL as Bendersky gives it: a pure literal if there is one, else a unit clause, else a split.</summary>
internal sealed class Dpll(ProperClauses input, ClassicRun run) : BacktrackingSearch(input, run)
{
    protected override bool[]? Reduce()
    {
        while (Formula.OpenClauses > 0)
        {
            if (!Formula.TryPure() && !Formula.TryUnit())
                return null;
        }

        Run.Narrator?.Say("every clause is satisfied");
        return Formula.ToModel();
    }
}
