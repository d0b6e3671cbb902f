using SatCluster.Client.Terminal;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Hosting;

namespace SatCluster.Client.Commands;

/// <summary>
/// A command that prints as it goes. A timeout, a signal or the memory limit ends it with <c>s UNKNOWN</c>, and a
/// closed pipe ends it in silence.
/// </summary>
internal sealed class StoppableRun(StreamWriter lines, CancellationToken token)
{
    public CancellationToken Token => token;

    /// <summary>Standard output, for a caller with a buffer of its own.</summary>
    public Stream Output
    {
        get
        {
            lines.Flush();
            return lines.BaseStream;
        }
    }

    public static int Run(TimeSpan? timeout, Func<StoppableRun, int> command, CancellationToken stop)
    {
        using var clock = new JobClock(timeout, stop);
        clock.StartTimer();
        using var lines = new StreamWriter(new StandardOutput(), bufferSize: 1 << 14) { NewLine = "\n" };
        var run = new StoppableRun(lines, clock.Token);
        try
        {
            return command(run);
        }
        catch (OperationCanceledException) when (clock.Token.IsCancellationRequested || OutputPipe.IsClosed)
        {
            return run.GiveUp(SolveResult.Stopped(clock).Reason!);
        }
        catch (MemoryLimitException limit)
        {
            return run.GiveUp(limit.Message);
        }
    }

    /// <exception cref="OperationCanceledException">Nobody reads the output any more.</exception>
    public static void RequireReader()
    {
        if (OutputPipe.IsClosed)
            throw new OperationCanceledException();
    }

    public void Print(string line) => lines.WriteLine(line);

    /// <summary>Prints the answer's line, and returns its exit code.</summary>
    public int Answer(bool isSatisfiable)
    {
        Print(isSatisfiable ? "s SATISFIABLE" : "s UNSATISFIABLE");
        return isSatisfiable ? ExitCodes.Satisfiable : ExitCodes.Unsatisfiable;
    }

    public int GiveUp(string reason)
    {
        Print($"c reason {reason}");
        Print("s UNKNOWN");
        return ExitCodes.Success;
    }
}
