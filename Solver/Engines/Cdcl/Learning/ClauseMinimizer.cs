using System.Runtime.CompilerServices;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Learning;

/// <summary>
/// Recursive minimisation (Sörensson and Biere, 2009): finds literals that the clause's others imply.
/// </summary>
internal sealed class ClauseMinimizer(EngineState state, ConflictGraph graph)
{
    private const int MaxDepth = 200;

    private readonly ClauseArena _arena = state.Arena;
    private readonly EngineStatistics _statistics = state.Statistics;
    private readonly VariableTable<AssignmentInfo> _assignments = state.Trail.Assignments;
    private readonly VariableTable<AnalysisMarks> _marks = graph.Marks;
    private readonly NativeList<LevelBlock> _blocks = graph.Blocks;

    /// <summary>Whether a literal of the learned clause can go.</summary>
    public bool IsRedundant(Literal literal)
    {
        ref AssignmentInfo assignment = ref _assignments[literal.Variable];
        return assignment.Position > _blocks[assignment.Level].EarliestPosition
            && IsReasonImplied(literal.Variable, assignment.Reason, 1);
    }

    /// <summary>Whether the clause's literals imply the value of a variable below the conflict's level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsImplied(Variable variable, int depth = 1)
    {
        AnalysisMarks mark = _marks[variable];
        return (mark & AnalysisMarks.Implied) != 0
            || ((mark & AnalysisMarks.NotImplied) == 0 && Explore(variable, depth));
    }

    private bool Explore(Variable variable, int depth)
    {
        ref AssignmentInfo assignment = ref _assignments[variable];
        if (assignment.Level == 0)
            return true;

        // A path to the level's decision must cross a literal of the clause that was assigned earlier on that level.
        ref LevelBlock block = ref _blocks[assignment.Level];
        if (block.Count == 0 || assignment.Position < block.EarliestPosition || depth > MaxDepth)
            return false;

        bool isImplied = IsReasonImplied(variable, assignment.Reason, depth + 1);
        _marks[variable] |= isImplied ? AnalysisMarks.Implied : AnalysisMarks.NotImplied;
        graph.Touched.Add(variable);
        return isImplied;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsReasonImplied(Variable implied, Watch reason, int depth)
    {
        if (reason.IsBinary)
            return IsImplied(reason.Blocker.Variable, depth);

        _statistics.Ticks++;
        foreach (Literal literal in _arena[reason.Clause].Literals)
        {
            if (literal.Variable != implied && !IsImplied(literal.Variable, depth))
                return false;
        }

        return true;
    }
}
