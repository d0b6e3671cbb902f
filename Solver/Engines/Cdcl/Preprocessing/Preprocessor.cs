using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing;

/// <summary>
/// Simplifies a formula without searching it, for all workers. Only <see cref="FactorInCommon"/> adds variables.
/// </summary>
internal static class Preprocessor
{
    /// <summary>The clauses of the largest formula whose gates it can afford to match.</summary>
    public const long MostForCongruence = 3 * MostTicks / Simplifier.CongruenceTicksPerClause;

    private const long MostTicks = 10_000_000;
    private const int ThoroughRounds = 8;
    private const long LeastClausesPerVariable = 5;

    /// <summary>
    /// The quick pass of every job, with budgets that follow the formula's size. The variables of
    /// <paramref name="frozen"/> keep their meaning, so they can be assumed afterwards.
    /// </summary>
    /// <remarks>The formula may be one of so many <c>parts</c> that are simplified side by side.</remarks>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Simplification Run(
        ClauseSet formula,
        ReadOnlySpan<Literal> frozen,
        EngineOptions options,
        MemoryBudget memory,
        IProofLog? log,
        CancellationToken cancellation,
        IPhaseObserver? phases = null,
        int parts = 1)
    {
        phases?.Begin("normalize");
        using var state = new EngineState(formula.VariableCount, options, memory, log) { Cancellation = cancellation };
        if (!new ClauseLoader(state, formula).LoadFormula())
            return Export(state, "preprocess");

        foreach (Literal literal in frozen)
            state.Variables.Freeze(literal.Variable);
        var simplifier = new Simplifier(state, isCautious: true);
        long ticks = Math.Min(20L * formula.LiteralCount, MostTicks);

        // Elimination repays more effort than one thread can afford for the whole. Probing does not.
        long probingTicks = Math.Min(ticks, MostTicks / parts);

        // Gates must be matched while they are as the encoder wrote them, so before PURL shortens their clauses.
        Begin("congruence", Techniques.Congruence);
        simplifier.CloseCongruence(3 * ticks);
        if (state.Clauses.IsRefuted)
            return Export(state, "preprocess");

        Begin("purl", Techniques.Purl);
        simplifier.Purl(probingTicks / 2);
        if (state.Clauses.IsRefuted)
            return Export(state, "purl");

        Begin("substitute", Techniques.Substitute);
        simplifier.Substitute();
        Begin("gauss", Techniques.Gauss);
        simplifier.Gauss(ticks + (MostTicks / 10), phases: null);
        Begin("probe", Techniques.Probe);
        simplifier.Probe(probingTicks / 4);
        Begin("eliminate", Techniques.Eliminate | Techniques.Subsume);
        simplifier.Eliminate(ticks);
        Simplification simplified = Export(state, "preprocess");
        NoteLeft();
        return simplified;

        void Begin(string phase, Techniques techniques)
        {
            if (!options.Uses(techniques))
                return;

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

    /// <summary>
    /// Factors a preprocessed formula for all workers at once, if that saves most of its clauses. Each would otherwise
    /// add variables of its own, and could share nothing that it learns about them.
    /// </summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static (ClauseSet Clauses, long Ticks) FactorInCommon(
        Simplification given,
        EngineOptions options,
        MemoryBudget memory,
        IProofLog? log,
        CancellationToken cancellation)
    {
        ClauseSet formula = given.Clauses;
        if (!options.Uses(Techniques.Factor) || !IsDense(formula, options))
            return (formula, 0);

        using var state = new EngineState(given.VariablesUsed, options, memory, log) { Cancellation = cancellation };
        if (new ClauseLoader(state, formula).LoadFormula())
            new Simplifier(state, isCautious: true).Factor(Math.Min(5L * formula.LiteralCount, MostTicks / 30));

        // Local search and lookahead do better without the new variables, so a small saving is not worth them.
        int most = options.ShortIntervals ? formula.Count : formula.Count / 2;
        bool hasPaid = state.Variables.OuterCount > given.VariablesUsed && state.Clauses.IrredundantCount <= most;
        ClauseSet clauses = hasPaid && TidyUp(state) ? CopyClauses(state, state.Variables.OuterCount) : formula;
        return (clauses, state.Statistics.Ticks);
    }

    /// <summary>Only a product of many factors and many quotients saves much.</summary>
    private static bool IsDense(ClauseSet formula, EngineOptions options) =>
        options.ShortIntervals || formula.Count >= LeastClausesPerVariable * formula.VariableCount;

    private static bool TidyUp(EngineState state)
    {
        state.Collector.Tidy(needsWatches: false);
        state.Cancellation.ThrowIfCancellationRequested();
        return !state.Clauses.IsRefuted;
    }

    private static Simplification Export(EngineState state, string method)
    {
        int variables = state.Variables.FormulaVariables;
        ClauseSet clauses = TidyUp(state)
            ? CopyClauses(state, variables)
            : new ClauseSet(variables, [], [0, 0], 1, [state.Clauses.EmptyClauseId]);
        return new Simplification(clauses, state.Extension, state.Statistics.Ticks, method)
        {
            Propagations = state.Statistics.Propagations,
            VariablesUsed = Math.Max(variables, state.Variables.OuterCount),
        };
    }

    /// <summary>
    /// Spoils the engine: it frees the watches to make room, and renames the arena's literals in place.
    /// </summary>
    private static ClauseSet CopyClauses(EngineState state, int variables)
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

        return builder.Build(variables);
    }
}
