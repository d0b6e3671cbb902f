using SatCluster.Solver.Proofs.Logging;
using SatCluster.Solver.Proofs.Pieces;

namespace SatCluster.Solver.Proofs.Assembling;

/// <summary>The steps of all logs of a job, by slot. A span that it returns lasts until the next of its kind.</summary>
internal sealed class LoggedProof : IDisposable
{
    private readonly LogReader[] _logs;
    private int[] _codes = [];
    private int[] _hints = [];

    public LoggedProof(ProofWorkspace workspace, int inputClauses)
    {
        _logs = workspace.OpenReaders();
        Slots = new SlotMap(inputClauses, Array.ConvertAll(_logs, log => log.Steps));
    }

    public SlotMap Slots { get; }

    public Span<int> LiteralCodesOf(int slot)
    {
        LoggedStep step = Read(slot);
        if (_codes.Length < step.Length)
            _codes = new int[2L * step.Length];
        return _codes.AsSpan(0, step.ReadLiteralCodes(_codes));
    }

    /// <summary>The slots that a step cites, negated for RAT candidates.</summary>
    public Span<int> HintsOf(int slot)
    {
        LoggedStep step = Read(slot);
        if (_hints.Length < step.Length)
            _hints = new int[2L * step.Length];
        return _hints.AsSpan(0, step.ReadHints(Slots, _hints));
    }

    /// <summary>All steps' slots by falling logical time, so each comes before everything that it cites.</summary>
    public IEnumerable<int> LatestFirst()
    {
        var waiting = new PriorityQueue<int, long>();
        for (int log = 1; log <= _logs.Length; log++)
        {
            if (_logs[log - 1].Steps > 0)
                waiting.Enqueue(Slots.StartOf(log + 1) - 1, -_logs[log - 1].ClockOf((int)_logs[log - 1].Steps - 1));
        }

        while (waiting.TryDequeue(out int slot, out _))
        {
            int log = Slots.LogOf(slot);
            int start = Slots.StartOf(log);
            long rivalClock = waiting.TryPeek(out _, out long priority) ? -priority : 0;
            for (; slot >= start; slot--)
            {
                long clock = _logs[log - 1].ClockOf(slot - start);
                if (clock < rivalClock)
                {
                    waiting.Enqueue(slot, -clock);
                    break;
                }

                yield return slot;
            }
        }
    }

    public void Dispose()
    {
        foreach (LogReader log in _logs)
            log.Dispose();
    }

    private LoggedStep Read(int slot)
    {
        int log = Slots.LogOf(slot);
        return _logs[log - 1].Read(slot - Slots.StartOf(log));
    }
}
