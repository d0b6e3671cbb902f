using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing;

internal static class FormulaSize
{
    /// <summary>Counts the open variables and the clauses that are neither deleted nor learned, in one pass.</summary>
    public static void Tell(EngineState state, IPhaseObserver phases)
    {
        (int clauses, long literals) = (0, 0);
        foreach (ClauseRef reference in state.Arena.All)
        {
            if (state.IsCancelled)
                return;
            if (state.Arena[reference] is { IsEssential: true } clause)
                (clauses, literals) = (clauses + 1, literals + clause.Literals.Length);
        }

        int variables = 0;
        for (int index = 0; index < state.Space.Count; index++)
            variables += state.Variables.IsActive(new Variable(index)) ? 1 : 0;
        phases.NoteLeft(variables, clauses, literals);
    }
}
