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

    /// <summary>The same for a formula that has left the engine, where units stand for the fixed variables.</summary>
    public static void Tell(ClauseSet formula, IPhaseObserver phases)
    {
        bool[] isOpen = new bool[formula.VariableCount];
        int units = 0;
        for (int index = 0; index < formula.Count; index++)
        {
            units += formula[index].Length == 1 ? 1 : 0;
            foreach (Literal literal in formula[index].Length == 1 ? [] : formula[index])
                isOpen[literal.Variable.Index] = true;
        }

        phases.NoteLeft(isOpen.AsSpan().Count(true), formula.Count - units, formula.LiteralCount - units);
    }
}
