using System.ComponentModel;
using System.Diagnostics;

namespace SatCluster.Solver.External;

/// <summary>
/// A running solver. It waits and reads on threads of its own, because a busy thread pool would delay its stop.
/// </summary>
internal sealed class SolverProcess : IDisposable
{
    private const int PollMilliseconds = 10;
    private const int LongestComplaint = 200;

    // At the solver's exit no more than a pipe's content is left to read.
    private static readonly TimeSpan DrainPatience = TimeSpan.FromSeconds(10);

    private readonly Process _process;
    private readonly long _start;
    private readonly Task _reading;
    private readonly Task<string> _complaint;

    /// <exception cref="Win32Exception">The executable cannot be started.</exception>
    public SolverProcess(string executable, IEnumerable<string> arguments, SolverOutput output)
    {
        var start = new ProcessStartInfo(executable, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A solver has no use for the cluster's secrets.
        start.Environment.Remove("SATCLUSTER_TOKEN");
        start.Environment.Remove("SATCLUSTER_POSTGRES");
        _process = Process.Start(start)!;
        _start = Stopwatch.GetTimestamp();
        _process.StandardInput.Close();
        _reading = ReadAside(_process.StandardOutput, text =>
        {
            output.Read(text.BaseStream);
            return output;
        });
        _complaint = ReadAside(_process.StandardError, FirstLineOf);
    }

    public bool WatchesMemory { get; init; }

    /// <summary>As of the last poll, since the kernel forgets it when the process ends.</summary>
    public long? PeakMemory { get; private set; }

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_start);

    /// <summary>On Unix, death by a signal shows as 128 plus its number.</summary>
    public int ExitCode => _process.ExitCode;

    /// <summary>The start of its standard error, or an empty string.</summary>
    public string Complaint => _complaint.Wait(DrainPatience) ? _complaint.Result : "";

    /// <summary>False if the limit or the cancellation came first.</summary>
    public bool WaitForExit(TimeSpan? limit, CancellationToken cancellation)
    {
        while (!_process.WaitForExit(PollMilliseconds))
        {
            if (WatchesMemory)
                NotePeakMemory();
            if (cancellation.IsCancellationRequested || Elapsed >= limit)
                return false;
        }

        return true;
    }

    /// <summary>False if a process that the solver left behind keeps its output open.</summary>
    public bool WaitForOutput() => _reading.Wait(DrainPatience);

    /// <summary>Kills the solver and its descendants, if it still runs.</summary>
    public void Dispose()
    {
        try
        {
            if (!_process.HasExited)
            {
                _process.Kill(entireProcessTree: true);
                _process.WaitForExit();
            }
        }
        catch (Exception refusal) when (refusal is AggregateException or Win32Exception)
        {
            // A descendant that runs as another user is beyond our reach, and the call's result stands without it.
        }

        _process.Dispose();
    }

    private static Task<T> ReadAside<T>(StreamReader pipe, Func<StreamReader, T> read) => Task.Factory.StartNew(
        () =>
        {
            using (pipe)
                return read(pipe);
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    private static string FirstLineOf(StreamReader errors)
    {
        char[] start = new char[LongestComplaint];
        string text = new(start, 0, errors.ReadBlock(start));
        errors.BaseStream.CopyTo(Stream.Null);
        return text.Trim().Split('\n')[0].TrimEnd();
    }

    private void NotePeakMemory()
    {
        try
        {
            _process.Refresh();
            if (_process.PeakWorkingSet64 > (PeakMemory ?? 0))
                PeakMemory = _process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
        }
    }
}
