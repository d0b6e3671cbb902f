using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Engines.Cdcl.Deciding;

/// <summary>
/// Many encodings are satisfied by giving the variables one value, in order or in reverse, with propagation in
/// between. Where that works the saved phases become the model, and search finds it without a conflict.
/// </summary>
internal static class LuckyPhases
{
    /// <summary>Runs at the root.</summary>
    public static void Try(EngineState state, Phases phases)
    {
        for (int attempt = 0; attempt < 4; attempt++)
        {
            bool isModel = AssignAll(state, value: attempt % 2 == 0, backwards: attempt >= 2);
            if (isModel)
            {
                foreach (Literal literal in state.Trail.Literals)
                    phases.Save(literal);
            }

            state.Trail.Undo(0);
            if (isModel)
                return;
        }
    }

    private static bool AssignAll(EngineState state, bool value, bool backwards)
    {
        int count = state.Space.Count;
        for (int step = 0; step < count; step++)
        {
            Literal literal = new Variable(backwards ? count - 1 - step : step).WithValue(value);
            if (state.Trail.IsOpen(literal) && !TryDecide(state, literal) && !TryDecide(state, ~literal))
                return false;
        }

        return true;
    }

    private static bool TryDecide(EngineState state, Literal literal)
    {
        state.Trail.Decide(literal);
        if (state.Propagator.Propagate().IsNone && !state.IsCancelled)
            return true;

        state.Trail.Undo(state.Trail.Level - 1);
        return false;
    }
}
