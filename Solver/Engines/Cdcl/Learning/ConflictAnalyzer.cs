using System.Runtime.CompilerServices;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Learning;

/// <summary>Resolves a conflict back to the first unique implication point.</summary>
internal sealed class ConflictAnalyzer(EngineState state, ConflictGraph graph, GlueTiers tiers)
{
    private readonly Trail _trail = state.Trail;
    private readonly ClauseArena _arena = state.Arena;
    private readonly VariableTable<AssignmentInfo> _assignments = state.Trail.Assignments;
    private readonly VariableTable<AnalysisMarks> _marks = graph.Marks;
    private readonly NativeList<Variable> _seen = graph.Seen;

    /// <summary>Fills the graph. The conflict must have two or more literals on the current level.</summary>
    public void Analyze(ClauseRef conflict)
    {
        int level = _trail.Level;
        graph.Blocks.Resize(level);
        graph.Learned.Add(Literal.None);
        int open = ResolveWith(conflict, level);
        int position = _trail.Count;
        while (true)
        {
            Literal pivot;
            do
            {
                pivot = _trail[--position];
            }
            while (_marks[pivot.Variable] != AnalysisMarks.Seen);

            if (--open == 0)
            {
                graph.Learned[0] = ~pivot;
                return;
            }

            Watch reason = _assignments[pivot.Variable].Reason;
            open += reason.IsBinary ? Reach(reason.Blocker, level) : ResolveWith(reason.Clause, level);
        }
    }

    /// <summary>Returns how many new literals of the current level the clause brought in.</summary>
    private int ResolveWith(ClauseRef reference, int level)
    {
        Clause clause = _arena[reference];
        if (clause.IsRedundant)
            tiers.NoteUse(clause);

        int opened = 0;
        foreach (Literal literal in clause.Literals)
            opened += Reach(literal, level);
        return opened;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Reach(Literal literal, int currentLevel)
    {
        Variable variable = literal.Variable;
        ref AnalysisMarks mark = ref _marks[variable];
        if (mark != AnalysisMarks.None)
            return 0;

        ref AssignmentInfo assignment = ref _assignments[variable];
        if (assignment.Level == 0)
            return 0;

        _seen.Add(variable);
        if (assignment.Level == currentLevel)
        {
            mark = AnalysisMarks.Seen;
            return 1;
        }

        mark = AnalysisMarks.Seen | AnalysisMarks.Implied;
        graph.Learned.Add(literal);
        ref LevelBlock block = ref graph.Blocks[assignment.Level];
        if (block.Count++ == 0)
        {
            graph.Levels.Add(assignment.Level);
            block.EarliestPosition = int.MaxValue;
        }

        block.EarliestPosition = Math.Min(block.EarliestPosition, assignment.Position);
        return 0;
    }
}
