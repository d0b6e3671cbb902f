using System.Diagnostics;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Silo.Inputs;

/// <summary>The reading of one formula, which counts towards its timeout.</summary>
/// <param name="timeout">The time for reading and solving together.</param>
internal sealed class TimedRead(TimeSpan? timeout)
{
    /// <summary>Null if reading was stopped or failed.</summary>
    public Formula? Formula { get; private set; }

    /// <summary>The SHA-256 of the bytes as stored, if it was asked for and they were read to the end.</summary>
    public byte[]? Hash { get; private set; }

    public TimeSpan Elapsed { get; private set; }

    /// <summary>The result to report if reading was stopped.</summary>
    public SolveResult? Stopped { get; private set; }

    public void Run(
        Func<CancellationToken, Stream> open, string name, ReadOptions options, bool hash, CancellationToken stop)
    {
        long start = Stopwatch.GetTimestamp();
        using CancellationTokenSource? deadline = timeout is { } limit ? StartDeadline(limit, stop) : null;
        CancellationToken cancellation = deadline?.Token ?? stop;
        try
        {
            cancellation.ThrowIfCancellationRequested();
            using Stream content = open(cancellation);
            Formula = hash
                ? ReadHashing(content, name, options, cancellation)
                : Formula.Read(content, name, options, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            Stopped = SolveResult.Stopped(stop.IsCancellationRequested ? StopCause.Cancelled : StopCause.Timeout);
        }
        finally
        {
            Elapsed = Stopwatch.GetElapsedTime(start);
        }
    }

    /// <summary>The options with what is left of the timeout.</summary>
    public SolveOptions Remaining(SolveOptions options) => timeout is { } limit
        ? options with { Timeout = limit > Elapsed ? limit - Elapsed : TimeSpan.Zero }
        : options;

    private static CancellationTokenSource StartDeadline(TimeSpan limit, CancellationToken stop)
    {
        var deadline = CancellationTokenSource.CreateLinkedTokenSource(stop);
        deadline.CancelAfter(limit);
        return deadline;
    }

    private Formula ReadHashing(Stream content, string name, ReadOptions options, CancellationToken cancellation)
    {
        using var hashing = new HashingStream(content);
        Formula formula = Formula.Read(hashing, name, options, cancellation);
        Hash = hashing.Finish(cancellation);
        return formula;
    }
}
