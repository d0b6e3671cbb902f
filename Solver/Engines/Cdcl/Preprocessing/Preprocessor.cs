using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing;

/// <summary>
/// Simplifies a formula without searching it. It adds no variable, so all workers can share the result.
/// </summary>
internal static class Preprocessor
{
    private const long MostTicks = 10_000_000;
    private const int ThoroughRounds = 8;

    /// <summary>
    /// The quick pass of every job, with budgets that follow the formula's size. The variables of
    /// <paramref name="frozen"/> keep their meaning, so they can be assumed afterwards.
    /// </summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Simplification Run(
        ClauseSet formula,
        ReadOnlySpan<Literal> frozen,
        EngineOptions options,
        MemoryBudget memory,
        IProofLog? log,
        CancellationToken cancellation,
        IPhaseObserver? phases = null)
    {
        phases?.Begin("normalize");
        using var state = new EngineState(formula.VariableCount, options, memory, log) { Cancellation = cancellation };
        if (!new ClauseLoader(state, formula).LoadFormula())
            return Export(state, "preprocess");

        foreach (Literal literal in frozen)
            state.Variables.Freeze(literal.Variable);
        var simplifier = new Simplifier(state, isCautious: true);
        long ticks = Math.Min(20L * formula.LiteralCount, MostTicks);

        // Gates must be matched while they are as the encoder wrote them, so before PURL shortens their clauses.
        Begin("congruence");
        simplifier.CloseCongruence(3 * ticks);
        if (state.Clauses.IsRefuted)
            return Export(state, "preprocess");

        Begin("purl");
        simplifier.Purl(ticks / 2);
        if (state.Clauses.IsRefuted)
            return Export(state, "purl");

        Begin("substitute");
        simplifier.Substitute();
        Begin("gauss");
        simplifier.Gauss(ticks + (MostTicks / 10), phases: null);
        Begin("probe");
        simplifier.Probe(ticks / 4);
        Begin("eliminate");
        simplifier.Eliminate(ticks);
        Simplification simplified = Export(state, "preprocess");
        NoteLeft();
        return simplified;

        void Begin(string phase)
        {
            NoteLeft();
            phases?.Begin(phase);
        }

        void NoteLeft()
        {
            if (phases is not null && !state.IsHalted)
                FormulaSize.Tell(state, phases);
        }
    }

    /// <summary>
    /// Takes the time to simplify as far as search would, for a formula that another solver will get.
    /// </summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Simplification RunThoroughly(ClauseSet formula, CancellationToken cancellation)
    {
        using var state = new EngineState(formula.VariableCount, new EngineOptions(), new MemoryBudget(), log: null);
        state.Cancellation = cancellation;
        var simplifier = new Simplifier(state, isCautious: false);
        long ticks = MostTicks + (10L * formula.LiteralCount);
        bool isLoaded = new ClauseLoader(state, formula).LoadFormula();
        for (int round = 0; round < ThoroughRounds && isLoaded; round++)
        {
            simplifier.CloseCongruence(2 * ticks);
            simplifier.Substitute();
            simplifier.Gauss(ticks, phases: null);
            simplifier.Probe(ticks / 4);
            simplifier.Purl(ticks);
            simplifier.Sweep(ticks / 2);
            simplifier.Substitute();
            simplifier.ReduceTransitive(ticks / 4);
            simplifier.Eliminate(ticks);
        }

        return Export(state, "preprocess");
    }

    private static Simplification Export(EngineState state, string method)
    {
        state.Collector.Tidy(needsWatches: false);
        state.Cancellation.ThrowIfCancellationRequested();
        ClauseSet clauses = state.Clauses.IsRefuted
            ? new ClauseSet(state.Variables.FormulaVariables, [], [0, 0], 1, [state.Clauses.EmptyClauseId])
            : CopyClauses(state);
        return new Simplification(clauses, state.Extension, state.Statistics.Ticks, method)
        {
            Propagations = state.Statistics.Propagations,
        };
    }

    /// <summary>
    /// Spoils the engine: it frees the watches to make room, and renames the arena's literals in place.
    /// </summary>
    private static ClauseSet CopyClauses(EngineState state)
    {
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
