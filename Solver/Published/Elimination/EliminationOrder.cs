using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Published.Elimination;

/// <summary>
/// Chooses the next variable for <see cref="DavisPutnam"/>. A pure one comes first. Then comes the one that shares
/// clauses with the fewest others, which keeps resolvents short on a formula shaped like a chain or a tree. Where
/// that would be dear to count, it is the one with the fewest pairs of clauses to resolve. Ties go to the lowest.
/// </summary>
internal sealed class EliminationOrder
{
    private const int MostClausesToScan = 64;
    private const int MostLiteralsToScan = 1024;
    private const double MorePairsThanScanned = MostClausesToScan * MostClausesToScan;

    private readonly ResolutionClauses _clauses;
    private readonly ProcedureRun _run;
    private readonly ScoreHeap _heap;
    private readonly NativeList<Variable> _changed;
    private readonly NativeList<int> _scanned;
    private readonly long[] _lastScan;
    private long _scans;

    public EliminationOrder(ResolutionClauses clauses, int variableCount, ProcedureRun run)
    {
        _clauses = clauses;
        _run = run;
        _heap = new ScoreHeap(run.Heap);
        _heap.Reset(variableCount);
        _changed = new NativeList<Variable>(run.Heap);
        _scanned = new NativeList<int>(run.Heap);
        _lastScan = run.NewArray<long>(variableCount);
    }

    /// <summary>Some clause must be left.</summary>
    public Variable TakeNext()
    {
        _clauses.TakeChanged(_changed);
        foreach (Variable changed in _changed)
            _heap.Update(changed.Index, -CostOf(changed) - ((double)changed.Index / _lastScan.Length));

        while (true)
        {
            _run.Meter.Spend();
            var variable = new Variable(_heap.Pop());
            if (_clauses.Occurrences(variable.Positive) + _clauses.Occurrences(variable.Negative) > 0)
                return variable;
        }
    }

    private double CostOf(Variable variable)
    {
        _run.Meter.Spend();
        int positive = _clauses.Occurrences(variable.Positive), negative = _clauses.Occurrences(variable.Negative);
        double pairs = (double)positive * negative;
        if (pairs == 0)
            return 0;

        int neighbours = positive + negative <= MostClausesToScan ? CountNeighbours(variable) : MostLiteralsToScan;
        return (neighbours * MorePairsThanScanned) + pairs;
    }

    /// <summary>The variables of its clauses, itself included; or <see cref="MostLiteralsToScan"/>.</summary>
    private int CountNeighbours(Variable variable)
    {
        int neighbours = 0, literals = 0;
        _scans++;
        foreach (Literal side in (ReadOnlySpan<Literal>)[variable.Positive, variable.Negative])
        {
            _clauses.Collect(side, _scanned);
            foreach (int clause in _scanned)
            {
                if ((literals += _clauses[clause].Length) > MostLiteralsToScan)
                    return MostLiteralsToScan;

                foreach (Literal literal in _clauses[clause])
                {
                    neighbours += _lastScan[literal.Variable.Index] == _scans ? 0 : 1;
                    _lastScan[literal.Variable.Index] = _scans;
                }
            }
        }

        return neighbours;
    }
}
