using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Engines.Cdcl.State;

/// <summary>Every place where the engine keeps a proof id from one call to the next.</summary>
internal sealed class HeldClauses(EngineState state) : IClauseHolder
{
    public void ListIds(Action<long> keep)
    {
        // Garbage too, which may still be a reason.
        foreach (ClauseRef clause in state.Arena.All)
            keep(state.Arena.IdOf(clause));
        foreach (Literal unit in state.Clauses.Units)
            keep(state.Proof.UnitIdOf(unit.Variable));
        for (int index = 0; index < state.Extension.Count; index++)
            keep(state.Extension.IdOf(index));
        foreach (long id in state.Substitutions.Ids)
            keep(id);
    }
}
