using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Parallelism.Sharing;

/// <summary>All units of a job, each once, in the order of their arrival. A reader keeps its own place.</summary>
internal sealed class UnitLedger
{
    private readonly HashSet<Literal> _known = [];
    private readonly List<(Literal Unit, long Id)> _units = [];
    private long _clock;
    private int _variableCount;

    public int Count => _units.Count;

    public void Add(ClauseBatch units)
    {
        _clock = Math.Max(_clock, units.Clock);
        _variableCount = Math.Max(_variableCount, units.Clauses.VariableCount);
        for (int index = 0; index < units.Clauses.Count; index++)
        {
            if (units.Clauses[index] is [Literal unit] && _known.Add(unit))
                _units.Add((unit, units.Clauses.IdOf(index)));
        }
    }

    /// <summary>Up to <paramref name="limit"/> units after the first <paramref name="start"/>, or null.</summary>
    public ClauseBatch? Read(int start, int limit = 100_000)
    {
        int count = Math.Min(limit, Count - start);
        if (count <= 0)
            return null;

        var units = new ClauseSetBuilder(keepIds: true, count, count);
        for (int index = start; index < start + count; index++)
            units.Add([_units[index].Unit], _units[index].Id);
        return new ClauseBatch(BatchMerger.Elsewhere, _clock, units.Build(_variableCount), new byte[count]);
    }
}
