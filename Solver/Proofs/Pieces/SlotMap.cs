using System.Runtime.CompilerServices;

namespace SatCluster.Solver.Proofs.Pieces;

/// <summary>
/// Numbers all clauses of a job densely from 1, so that arrays can hold what is known of them: first the formula's,
/// whose slots are their ids, then each log's steps in turn.
/// </summary>
internal readonly struct SlotMap
{
    private const int MaxSlots = 1_000_000_000;

    private readonly int[] _starts;

    /// <summary>Lays out the formula's clauses and the steps of logs 1, 2 and so on.</summary>
    public SlotMap(int inputClauses, ReadOnlySpan<long> stepsPerLog)
    {
        _starts = new int[stepsPerLog.Length + 2];
        _starts[1] = inputClauses + 1;
        for (int log = 1; log <= stepsPerLog.Length; log++)
        {
            long end = _starts[log] + stepsPerLog[log - 1];
            if (end > MaxSlots)
                throw new ProofException($"Cannot assemble a proof from more than {MaxSlots:N0} clauses.");
            _starts[log + 1] = (int)end;
        }
    }

    /// <summary>One more than the last slot.</summary>
    public int End => _starts[^1];

    public int StartOf(int log) => _starts[log];

    public bool IsInput(int slot) => slot < _starts[1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SlotOf(long id)
    {
        int[] starts = _starts;
        int log = ClauseId.LogOf(id);
        if (id <= 0 || log + 1 >= starts.Length)
            throw Unknown(id);
        long slot = starts[log] + ClauseId.IndexOf(id);
        if (slot >= starts[log + 1])
            throw Unknown(id);
        return (int)slot;
    }

    /// <summary>The last log that starts at or before the slot; an empty log starts where the next one does.</summary>
    public int LogOf(int slot)
    {
        int low = 0;
        for (int high = _starts.Length - 1; high - low > 1;)
        {
            int middle = (low + high) / 2;
            if (_starts[middle] <= slot)
                low = middle;
            else
                high = middle;
        }

        return low;
    }

    private static ProofException Unknown(long id) => new($"The proof cites clause {id}, which no log holds.");
}
