using SatCluster.Solver.Cdcl;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Preprocessing;

/// <summary>Simplifies a job's formula once for all its workers, with budgets that follow its size.</summary>
internal static class Preprocessor
{
    /// <summary>The variables of <paramref name="frozen"/> keep their meaning, so they can be assumed afterwards.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Simplification Run(
        ClauseSet formula,
        ReadOnlySpan<Literal> frozen,
        EngineOptions options,
        MemoryBudget memory,
        IProofLog? log,
        CancellationToken cancellation)
    {
        using var state = new EngineState(formula.VariableCount, options, memory, log) { Cancellation = cancellation };
        string method = "purl";
        if (new ClauseLoader(state, formula).LoadFormula())
        {
            foreach (Literal literal in frozen)
                state.Variables.Freeze(literal.Variable);

            var simplifier = new Simplifier(state, isCautious: true);
            long ticks = Math.Min(20L * formula.LiteralCount, 10_000_000);
            simplifier.Purl(ticks / 2);
            if (!state.Clauses.IsRefuted || !options.Uses(Techniques.Purl))
                method = "preprocess";
            simplifier.CloseCongruence(ticks);
            simplifier.Substitute();
            simplifier.Gauss(ticks + 1_000_000, phases: null);
            simplifier.Probe(ticks / 4);
            simplifier.Eliminate(2 * ticks);
            state.Housekeeper.Tidy();
        }

        return new Simplification(Export(state), state.Extension, state.Statistics.Ticks, method);
    }

    private static ClauseSet Export(EngineState state)
    {
        state.Cancellation.ThrowIfCancellationRequested();
        if (state.Clauses.IsRefuted)
            return new ClauseSet(state.Variables.FormulaVariables, [], [0, 0], 1, [state.Clauses.EmptyClauseId]);

        // The watches have served, and the copy needs their room.
        state.Watches.Release();
        ReadOnlySpan<Literal> units = state.Clauses.Units;
        var builder = new ClauseSetBuilder(
            state.Proof.IsOn, units.Length + state.Arena.Count, units.Length + state.Arena.LiteralCount);
        foreach (Literal unit in units)
            builder.Add([unit], state.Proof.UnitIdOf(unit.Variable));
        foreach (ClauseRef reference in state.Arena.All)
        {
            state.Cancellation.ThrowIfCancellationRequested();
            Clause clause = state.Arena[reference];
            if (!clause.IsEssential)
                continue;

            foreach (ref Literal literal in clause.Literals)
                literal = state.Variables.ToOuter(literal);
            builder.Add(clause.Literals, state.Arena.IdOf(reference));
        }

        return builder.Build(state.Variables.FormulaVariables);
    }
}
