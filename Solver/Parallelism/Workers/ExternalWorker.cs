using System.Diagnostics;
using SatCluster.Solver.Engines;
using SatCluster.Solver.External;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Parallelism.Workers;

/// <summary>
/// Conquers cubes with another program, one process for each. The worker waits for it a slice at a time, and so still
/// follows its leases. A process that fails leaves its cube open.
/// </summary>
internal sealed class ExternalWorker(ExternalSolver solver, ClauseSet clauses) : IDisposable
{
    private const int MostFailuresInARow = 3;

    private (Literal[] Cube, Task<ExternalResult> Result, CancellationTokenSource Stop)? _running;
    private int _failures;

    /// <summary>The time that it has waited, at our own solvers' rate.</summary>
    public long Ticks { get; private set; }

    /// <summary>After an unknown answer, a call with the same cube goes on waiting for the same process.</summary>
    /// <exception cref="PluginException">The program keeps failing.</exception>
    public Answer Solve(ReadOnlySpan<Literal> cube, long ticks, CancellationToken cancellation)
    {
        if (_running is { } other && !cube.SequenceEqual(other.Cube))
            Stop();

        long start = Stopwatch.GetTimestamp();
        (Literal[] literals, Task<ExternalResult> pending, _) = _running ??= Start(cube.ToArray());
        bool hasEnded = Task.WaitAny([pending], (int)(1 + (ticks / Pacing.TicksPerMillisecond)), cancellation) == 0;
        Ticks += (long)(Stopwatch.GetElapsedTime(start).TotalMilliseconds * Pacing.TicksPerMillisecond);
        if (!hasEnded)
            return Answer.Unknown;

        Stop();
        ExternalResult result = pending.GetAwaiter().GetResult();
        _failures = result.Verdict == Verdict.Unknown ? _failures + 1 : 0;
        if (_failures == MostFailuresInARow)
            throw new PluginException(result.Failure ?? $"the external solver {solver.Name} gives no answer");

        ProvenClause? refutation = result.Verdict == Verdict.Unsatisfiable
            ? new ProvenClause(Array.ConvertAll(literals, literal => ~literal))
            : null;
        return new Answer(result.Verdict, result.Model, refutation) { Method = ExternalSolver.Method };
    }

    /// <summary>Ends the process, if there is one, and waits until it is gone.</summary>
    public void Stop()
    {
        if (_running is not var (_, pending, stop))
            return;

        _running = null;
        stop.Cancel();
        Task.WaitAny(pending);
        stop.Dispose();
    }

    public void Dispose() => Stop();

    private (Literal[], Task<ExternalResult>, CancellationTokenSource) Start(Literal[] cube)
    {
        var stop = new CancellationTokenSource();
        Task<ExternalResult> result = Task.Factory.StartNew(
            () => solver.Solve(clauses, cube, timeLimit: null, stop.Token),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        return (cube, result, stop);
    }
}
