using System.Runtime.CompilerServices;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Learning;

/// <summary>What the analysis of the current conflict knows about a variable.</summary>
[Flags]
internal enum AnalysisMarks : byte
{
    None = 0,

    /// <summary>It took part in the conflict, and will be bumped.</summary>
    Seen = 1,

    /// <summary>The learned clause's other literals imply its value, or it is one of them.</summary>
    Implied = 2,

    NotImplied = 4,

    /// <summary>Shrinking reached it within its level.</summary>
    InBlock = 8,
}

/// <summary>The learned clause's literals on one level.</summary>
internal struct LevelBlock
{
    public int Count;
    public int EarliestPosition;
    public int Start;
}

/// <summary>The working state that the steps of one conflict's analysis hand to each other.</summary>
internal sealed class ConflictGraph(EngineState state)
{
    public VariableTable<AnalysisMarks> Marks { get; } = new(state.Space);

    /// <summary>The variables that are <see cref="AnalysisMarks.Seen"/>.</summary>
    public NativeList<Variable> Seen { get; } = new(state.Heap);

    /// <summary>The variables with any other mark.</summary>
    public NativeList<Variable> Touched { get; } = new(state.Heap);

    /// <summary>The learned clause, with the asserting literal first.</summary>
    public NativeList<Literal> Learned { get; } = new(state.Heap);

    /// <summary>The learned clause's levels, but for the asserting literal's. Their number is its glue.</summary>
    public NativeList<int> Levels { get; } = new(state.Heap);

    /// <summary>Indexed by level; the count is zero except for <see cref="Levels"/>.</summary>
    public NativeList<LevelBlock> Blocks { get; } = new(state.Heap);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void See(Variable variable)
    {
        ref AnalysisMarks mark = ref Marks[variable];
        if ((mark & AnalysisMarks.Seen) == 0)
        {
            mark |= AnalysisMarks.Seen;
            Seen.Add(variable);
        }
    }

    public void Clear()
    {
        VariableTable<AnalysisMarks> marks = Marks;
        foreach (Variable variable in Seen)
            marks[variable] = AnalysisMarks.None;
        foreach (Variable variable in Touched)
            marks[variable] = AnalysisMarks.None;
        foreach (int level in Levels)
            Blocks[level].Count = 0;
        Seen.Clear();
        Touched.Clear();
        Learned.Clear();
        Levels.Clear();
    }
}
