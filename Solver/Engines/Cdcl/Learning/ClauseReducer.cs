using SatCluster.Solver.Engines.Cdcl.Scheduling;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Learning;

/// <summary>
/// Drops learned clauses. One of the first tier stays for many reductions after its last use and one of the second
/// for two; of the rest, those with the highest glue and size go. Another worker's clause goes if it has not been of
/// use by its second reduction, or by its third if its glue is low.
/// </summary>
internal sealed class ClauseReducer(EngineState state, GlueTiers tiers)
{
    private const int ClausesPerCubeConflict = 100;
    private const int LeastSearchPerClause = 25;

    // Most of what one cube teaches is of no use a few cubes later, so under cubes the database stays small.
    private readonly ConflictSchedule _schedule =
        state.Options.IsForCubes ? new(state, 600, power: 0) : new(state, 700, power: 0.5);

    private readonly int _leastLife = state.Options.IsForCubes ? Clause.MaxLife - 1 : 1;
    private readonly RankedList _candidates = new(state.Heap);

    // A reduction watches every clause anew, so a large formula cannot afford them as often under cubes.
    private long _earliestConflict;

    public bool IsDue =>
        _schedule.IsDueWithImports(LeastSearchPerClause) && state.Statistics.Conflicts >= _earliestConflict;

    public void Reduce()
    {
        _schedule.Advance();
        CollectCandidates();
        _candidates.Sort();

        // The share grows from a half towards nine tenths as the good clauses settle in the tiers.
        double share = 0.9 - (0.4 / Math.Log10(_schedule.Count + 9));
        int dropped = (int)(share * _candidates.Count);
        for (int index = 0; index < dropped; index++)
            state.Clauses.Remove(new ClauseRef(_candidates[index]));
        state.Collector.Rewatch();
        if (state.Options.IsForCubes)
            _earliestConflict = state.Statistics.Conflicts + (state.Arena.Count / ClausesPerCubeConflict);
    }

    private void CollectCandidates()
    {
        (int first, int second) = tiers.Limits;
        _candidates.Clear();
        foreach (ClauseRef reference in state.Arena.All)
        {
            Clause clause = state.Arena[reference];
            if (!clause.IsRedundant || clause.IsGarbage)
                continue;

            int life = clause.Life;
            clause.Life = Math.Max(0, life - 1);
            if (clause.IsOnProbation && !state.Options.IsForCubes)
            {
                if (Clause.MaxLife - life >= (clause.Glue <= first + 1 ? 2 : 1))
                    state.Clauses.Remove(reference);
                continue;
            }

            bool isKept =
                clause.Glue <= first ? life >= _leastLife : clause.Glue <= second && life >= Clause.MaxLife - 1;
            int weight = (clause.Glue << 16) | Math.Min(clause.Size, ushort.MaxValue);
            if (!isKept)
                _candidates.Add(~(uint)weight, reference.Offset);
        }
    }
}
