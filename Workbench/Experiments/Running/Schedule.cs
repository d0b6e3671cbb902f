using System.Collections.Concurrent;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Rows;
using SatCluster.Solver.Jobs.Options;
using SatCluster.Workbench.Experiments.Measuring;

namespace SatCluster.Workbench.Experiments.Running;

/// <summary>Makes the runs that the journal lacks, in order, and tells of each on standard error.</summary>
internal sealed class Schedule
{
    private readonly Lock _gate = new();
    private readonly Journal _journal;
    private readonly Dictionary<(string Formula, RowStatus Answer), PlannedRun> _answers = [];
    private readonly int _total;
    private int _ended;

    public Schedule(IReadOnlyList<PlannedRun> runs, Journal journal)
    {
        _journal = journal;
        PlannedRun[] distinct = [.. runs.DistinctBy(run => run.Key)];
        ILookup<bool, PlannedRun> isKept = distinct.ToLookup(run => journal.LastOf(run) is { IsFinal: true });
        foreach (PlannedRun run in isKept[true])
            _answers.TryAdd((run.Formula.Sha256, journal.LastOf(run)!.Status), run);
        Pending = [.. isKept[false]];
        _total = distinct.Length;
        _ended = Reused = isKept[true].Count();
    }

    public PlannedRun[] Pending { get; }

    public int Reused { get; }

    /// <summary>Ends early at a signal, or with the exception of a run that could not be made or stored.</summary>
    public void Run(
        IEnumerable<PlannedRun> runs,
        Func<PlannedRun, CancellationToken, RunRecord> solve,
        int parallel,
        CancellationToken stop)
    {
        var queue = new ConcurrentQueue<PlannedRun>(runs);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        Task.WaitAll(
            [
                .. Enumerable.Range(0, Math.Min(parallel, queue.Count)).Select(_ => Task.Factory.StartNew(
                    Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)),
            ],
            CancellationToken.None);

        void Work()
        {
            try
            {
                while (!ending.IsCancellationRequested && queue.TryDequeue(out PlannedRun? run))
                    Keep(run, solve(run, ending.Token));
            }
            catch
            {
                ending.Cancel();
                throw;
            }
        }
    }

    private void Keep(PlannedRun run, RunRecord record)
    {
        if (run.Formula.HasChanged())
        {
            record = RunRecord.Of(run, RowStatus.Error, record.Machine) with
            {
                Error = "the formula's file changed during the experiment",
            };
        }

        _journal.Add(record);
        if (record.Status == RowStatus.Cancelled)
            return;

        string cost = record.Makespan is { } ticks
            ? $"{Digits.Three(ticks)} simulated ticks"
            : $"{Digits.Three(record.Seconds)} s";
        lock (_gate)
        {
            Messages.Note($"[{++_ended}/{_total}] {run}: {KebabCase.Of(record.Status)}, {record.Error ?? cost}");
            WarnIfDisputed(run, record.Status);
        }
    }

    /// <summary>The end of a long experiment is too late to hear of a wrong answer.</summary>
    private void WarnIfDisputed(PlannedRun run, RowStatus answer)
    {
        if (answer is not (RowStatus.Sat or RowStatus.Unsat) || !_answers.TryAdd((run.Formula.Sha256, answer), run))
            return;

        RowStatus opposite = answer == RowStatus.Sat ? RowStatus.Unsat : RowStatus.Sat;
        if (_answers.TryGetValue((run.Formula.Sha256, opposite), out PlannedRun? other))
            Messages.Warning($"THE RUNS DISAGREE: {other} was {KebabCase.Of(opposite)}");
    }
}
