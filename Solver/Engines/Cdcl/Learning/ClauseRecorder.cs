using System.Runtime.InteropServices;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Engines.Cdcl.Learning;

/// <summary>
/// Now and then leaves the engine's best learned clauses with a keeper, from which a later engine starts. Recording
/// counts no ticks, so it does not change the search.
/// </summary>
internal sealed class ClauseRecorder(EngineState state, ClauseLoader loader, IClauseKeeper keeper)
{
    private const int MostLiterals = 500_000;

    // A record is due when the engine is 3% older, and at least once a minute, unless it would take 1% of the time.
    private const long FirstRecord = 1_000_000;
    private const int AgePerInterval = 32;
    private const long LongestInterval = 4_000_000_000;
    private const int TicksPerLiteral = 25;

    private readonly List<Literal> _outer = [];
    private long _due = state.Options.ShortIntervals ? 0 : FirstRecord;
    private long _recorded;
    private bool _hasRestored;
    private bool _isSearching;

    private delegate void Visitor(ReadOnlySpan<Literal> clause, int glue, long id);

    /// <summary>To be called before each search: first with the formula loaded, and no variable removed.</summary>
    public void RestoreOnce()
    {
        LearnedClauses? earlier = _hasRestored ? null : keeper.Find(state.Options);
        _hasRestored = _isSearching = true;
        if (earlier is not var (clauses, glues, clock))
            return;

        state.Proof.Observe(clock);
        for (int index = 0; index < clauses.Count && !state.Clauses.IsRefuted; index++)
            loader.Add(clauses[index], state.Proof.Admit(clauses[index], clauses.IdOf(index)), glues[index]);
    }

    /// <summary>To be called after each search that did not throw.</summary>
    public void RecordIfDue()
    {
        _isSearching = false;
        if (state.Statistics.Ticks >= _due)
            Record();
    }

    /// <summary>For an engine that leaves, unless an exception has left it in an unknown state.</summary>
    public void RecordLast()
    {
        if (!_isSearching && _recorded > 0 && state.Statistics.Ticks > _recorded)
            Record();
    }

    private void Record()
    {
        // Halfway through a collection, the clauses name variables by two numberings.
        if (state.IsHalted || !state.Collector.IsReady)
            return;

        keeper.Keep(state.Options, Best());
        long ticks = _recorded = state.Statistics.Ticks;
        long cost = state.Options.ShortIntervals ? 0 : (long)TicksPerLiteral * state.Arena.LiteralCount;
        _due = ticks + Math.Max(cost, Math.Min(ticks / AgePerInterval, LongestInterval));
    }

    /// <summary>As many as fit, lowest glue first.</summary>
    private LearnedClauses Best()
    {
        int[] room = new int[Clause.MaxGlue + 1];
        VisitLearned((clause, glue, _) => room[glue] += clause.Length);
        int total = 0;
        foreach (ref int literals in room.AsSpan())
            total += literals = Math.Min(literals, MostLiterals - total);

        var best = new ClauseSetBuilder(keepIds: true, literalCapacity: total);
        List<byte> glues = [];
        VisitLearned((clause, glue, id) =>
        {
            if ((room[glue] -= clause.Length) < 0)
                return;
            best.Add(clause, id);
            glues.Add((byte)glue);
        });
        return new LearnedClauses(best.Build(state.Variables.FormulaVariables), [.. glues], state.Proof.Clock);
    }

    private void VisitLearned(Visitor visit)
    {
        foreach (Literal unit in state.Clauses.Units)
            Offer([unit], 0, state.Proof.UnitIdOf(unit.Variable));

        // Learned binary clauses are irredundant, and those of a substitution are in the model extension.
        for (int index = 0; index < state.Extension.Count; index++)
        {
            if (state.Extension[index].Length == 2)
                Offer(state.Extension[index], 1, state.Extension.IdOf(index));
        }

        foreach (ClauseRef reference in state.Arena.All)
        {
            Clause clause = state.Arena[reference];
            if (clause.IsGarbage || (!clause.IsRedundant && clause.Size > 2))
                continue;

            _outer.Clear();
            foreach (Literal literal in clause.Literals)
                _outer.Add(state.Variables.ToOuter(literal));
            int glue = clause.IsRedundant ? Math.Max(1, clause.Glue) : 1;
            Offer(CollectionsMarshal.AsSpan(_outer), glue, state.Arena.IdOf(reference));
        }

        void Offer(ReadOnlySpan<Literal> clause, int glue, long id)
        {
            foreach (Literal literal in clause)
            {
                if (literal.Variable.Index >= state.Variables.FormulaVariables)
                    return;
            }

            if (clause.Length > 2 || !keeper.IsGiven(clause[0], clause[^1]))
                visit(clause, glue, id);
        }
    }
}
