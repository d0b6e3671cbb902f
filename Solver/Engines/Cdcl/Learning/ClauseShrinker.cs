using System.Runtime.CompilerServices;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Learning;

/// <summary>
/// Shortens the learned clause level by level. All-UIP shrinking (Fleury and Biere, 2021) replaces a level's literals
/// by one that implies them all; where that would bring in a new literal, the level is minimised instead.
/// </summary>
internal sealed class ClauseShrinker(EngineState state, ConflictGraph graph)
{
    private readonly Trail _trail = state.Trail;
    private readonly VariableTable<AssignmentInfo> _assignments = state.Trail.Assignments;
    private readonly VariableTable<AnalysisMarks> _marks = graph.Marks;
    private readonly ClauseMinimizer _minimizer = new(state, graph);
    private readonly RankedList _levels = new(state.Heap);
    private readonly NativeList<Literal> _byLevel = new(state.Heap);
    private readonly bool _shrinks = state.Options.Uses(Techniques.Shrink);
    private int _open;

    /// <summary>Afterwards the literals descend by level, so the second is the one to watch.</summary>
    public void Shorten()
    {
        SortByLevel();
        NativeList<Literal> learned = graph.Learned;
        learned.Resize(1);

        // Highest level first: a level may rely on lower ones, whose replacements then imply what they replaced.
        for (int index = _levels.Count - 1; index >= 0; index--)
        {
            int level = _levels[index];
            LevelBlock block = graph.Blocks[level];
            Span<Literal> literals = _byLevel.Span.Slice(block.Start, block.Count);
            Literal single = block.Count == 1 ? literals[0] : _shrinks ? FindDominator(level, literals) : Literal.None;
            if (single != Literal.None)
            {
                learned.Add(single);
                graph.See(single.Variable);
                continue;
            }

            foreach (Literal literal in literals)
            {
                if (!_minimizer.IsRedundant(literal))
                    learned.Add(literal);
            }
        }
    }

    private void SortByLevel()
    {
        NativeList<LevelBlock> blocks = graph.Blocks;
        _levels.Clear();
        int end = 0;
        foreach (int level in graph.Levels)
        {
            _levels.Add((uint)level, level);
            blocks[level].Start = end += blocks[level].Count;
        }

        _levels.Sort();
        _byLevel.Resize(end);
        foreach (Literal literal in graph.Learned.Span[1..])
            _byLevel[--blocks[_assignments[literal.Variable].Level].Start] = literal;
    }

    private Literal FindDominator(int level, ReadOnlySpan<Literal> literals)
    {
        int position = 0;
        foreach (Literal literal in literals)
        {
            _marks[literal.Variable] |= AnalysisMarks.InBlock;
            position = Math.Max(position, _assignments[literal.Variable].Position);
        }

        for (_open = literals.Length; ; position--)
        {
            Literal pivot = _trail[position];
            if ((_marks[pivot.Variable] & AnalysisMarks.InBlock) == 0)
                continue;
            if (--_open == 0)
                return ~pivot;

            Watch reason = _assignments[pivot.Variable].Reason;
            if (!(reason.IsBinary ? Reach(reason.Blocker.Variable, level) : ReachAll(reason.Clause, level)))
                return Literal.None;
        }
    }

    private bool ReachAll(ClauseRef reason, int level)
    {
        state.Statistics.Ticks++;
        foreach (Literal literal in state.Arena[reason].Literals)
        {
            if (!Reach(literal.Variable, level))
                return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Reach(Variable variable, int level)
    {
        if (_assignments[variable].Level != level)
            return _minimizer.IsImplied(variable);

        ref AnalysisMarks mark = ref _marks[variable];
        if ((mark & AnalysisMarks.InBlock) == 0)
        {
            mark |= AnalysisMarks.InBlock;
            graph.Touched.Add(variable);
            _open++;
        }

        return true;
    }
}
