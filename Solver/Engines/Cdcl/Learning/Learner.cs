using SatCluster.Solver.Engines.Cdcl.Deciding;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Learning;

/// <summary>Turns a conflict above the root into a learned clause, backtracks and assigns what that implies.</summary>
internal sealed class Learner
{
    private const int RecentClauses = 4;

    private readonly EngineState _state;
    private readonly Trail _trail;
    private readonly Decider _decider;
    private readonly Restarter _restarter;
    private readonly ConflictGraph _graph;
    private readonly ConflictAnalyzer _analyzer;
    private readonly ClauseShrinker _shrinker;
    private readonly ReasonBumper? _reasonBumper;

    public Learner(EngineState state, Decider decider, GlueTiers tiers, Restarter restarter)
    {
        (_state, _trail, _decider, _restarter) = (state, state.Trail, decider, restarter);
        _graph = new ConflictGraph(state);
        _analyzer = new ConflictAnalyzer(state, _graph, tiers);
        _shrinker = new ClauseShrinker(state, _graph);
        _reasonBumper = state.Options.Uses(Techniques.BumpReasons) ? new ReasonBumper(state, _graph) : null;
    }

    public void LearnFrom(ClauseRef conflict)
    {
        _state.Statistics.Conflicts++;
        _analyzer.Analyze(conflict);
        _shrinker.Shorten();
        ReadOnlySpan<Literal> learned = _graph.Learned.Span;
        int glue = _graph.Levels.Count;
        long id = _state.Proof.DeriveFromTrail(learned, conflict);
        _restarter.NoteGlue(glue);
        if (_decider.IsStable)
            _decider.Phases.NoteConsistent(_trail.StartOf(_trail.Level));
        _reasonBumper?.SeeReasons();
        _decider.Bump(_graph.Seen.Span);
        if (learned.Length == 1)
        {
            _decider.Backtrack(0);
            _state.Clauses.Add(learned, id);
        }
        else
        {
            _decider.Backtrack(_trail.LevelOf(learned[1]));
            DropSubsumedRecent(learned);
            ClauseRef added = _state.Clauses.Store(learned, id, glue);
            _trail.Assign(learned[0], Watch.Of(added, learned[1], learned.Length == 2));
            _state.Exporter.Export(learned, glue, id);
        }

        _graph.Clear();
    }

    /// <summary>
    /// Conflicts in a row often sharpen the same clause, so the last few are worth a subsumption test.
    /// </summary>
    private void DropSubsumedRecent(ReadOnlySpan<Literal> learned)
    {
        ClauseArena arena = _state.Arena;
        LiteralTable<bool> marks = _state.Marks;
        marks.Set(learned, true);
        foreach (ClauseRef recent in arena.All[Math.Max(0, arena.Count - RecentClauses)..])
        {
            Clause clause = arena[recent];
            if (!clause.IsRedundant || clause.IsGarbage || clause.Size <= learned.Length)
                continue;

            int shared = 0;
            foreach (Literal literal in clause.Literals)
                shared += marks[literal] ? 1 : 0;
            clause.IsGarbage = shared == learned.Length;
        }

        marks.Set(learned, false);
    }
}
