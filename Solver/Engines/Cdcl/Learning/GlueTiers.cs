using SatCluster.Solver.Engines.Cdcl.Deciding;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Learning;

/// <summary>
/// Sorts learned clauses into three tiers by glue. The limits follow measured use, for each mode apart: the first
/// tier accounts for half of all uses in conflicts, and the first two for nine tenths.
/// </summary>
internal sealed class GlueTiers(EngineState state, Decider decider)
{
    private readonly VariableTable<AssignmentInfo> _assignments = state.Trail.Assignments;
    private readonly NativeList<long> _levelStamps = new(state.Heap);
    private readonly long[] _focusedUses = new long[Clause.MaxGlue + 1];
    private readonly long[] _stableUses = new long[Clause.MaxGlue + 1];
    private long _stamp;

    public (int First, int Second) Limits => LimitsOf(decider.IsStable ? _stableUses : _focusedUses);

    public (int First, int Second) FocusedLimits => LimitsOf(_focusedUses);

    /// <summary>Renews a redundant clause that takes part in a conflict, and lowers its glue if it can.</summary>
    public void NoteUse(Clause clause)
    {
        clause.Life = Clause.MaxLife;
        clause.IsOnProbation = false;
        if (clause.Glue > 1)
            clause.Glue = GlueBelow(clause.Glue, clause.Literals);
        (decider.IsStable ? _stableUses : _focusedUses)[clause.Glue]++;
    }

    private int GlueBelow(int bound, ReadOnlySpan<Literal> literals)
    {
        NativeList<long> stamps = _levelStamps;
        VariableTable<AssignmentInfo> assignments = _assignments;
        stamps.Resize(state.Trail.Level + 1);
        long stamp = stamps[0] = ++_stamp;
        int glue = -1;
        foreach (Literal literal in literals)
        {
            ref long levelStamp = ref stamps[assignments[literal.Variable].Level];
            glue += levelStamp != stamp ? 1 : 0;
            levelStamp = stamp;
            if (glue >= bound)
                return bound;
        }

        return Math.Max(glue, 1);
    }

    private (int First, int Second) LimitsOf(long[] uses)
    {
        long total = 0;
        foreach (long count in uses)
            total += count;
        if (total == 0 || !state.Options.Uses(Techniques.Tiers))
            return (2, 6);

        return (GlueCovering(uses, total / 2), GlueCovering(uses, total * 9 / 10));
    }

    private static int GlueCovering(long[] uses, long share)
    {
        int glue = 1;
        for (long covered = uses[glue]; covered < share && glue < Clause.MaxGlue; covered += uses[glue])
            glue++;
        return glue;
    }
}
