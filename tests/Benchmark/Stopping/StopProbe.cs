using System.Diagnostics;
using SatCluster.Benchmark.Running;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Benchmark.Stopping;

/// <summary>How one job ended.</summary>
/// <param name="Moment">When it was told to stop, from its start.</param>
/// <param name="Latency">From then until it returned.</param>
/// <param name="BusyAfter">The processor time that this process used in the pause after the return.</param>
internal sealed record StopSample(TimeSpan Moment, TimeSpan Latency, TimeSpan BusyAfter);

/// <summary>Stops one job in one of three ways. The sample is null if the job ended in another way first.</summary>
internal sealed class StopProbe(Workspace bench, IWatchedDriver driver, Formula formula)
{
    public static TimeSpan Pause { get; } = TimeSpan.FromMilliseconds(100);

    public StopSample? Cancel(SolveOptions options, TimeSpan moment)
    {
        using var source = CancellationTokenSource.CreateLinkedTokenSource(bench.Cancellation);
        long cancelled = 0;
        long began = Begin();
        var canceller = new Thread(() =>
        {
            source.Token.WaitHandle.WaitOne(moment);
            Volatile.Write(ref cancelled, Stopwatch.GetTimestamp());
            source.Cancel();
        });
        canceller.Start();
        driver.Solve(formula, options, source.Token);
        long from = Volatile.Read(ref cancelled);
        StopSample? sample = from == 0 ? null : Sample(began, Stopwatch.GetElapsedTime(began, from));
        source.Cancel();
        canceller.Join();
        return sample;
    }

    public StopSample? Timeout(SolveOptions options, TimeSpan moment)
    {
        long began = Begin();
        driver.Solve(formula, options with { Timeout = moment }, bench.Cancellation);
        return Stopwatch.GetElapsedTime(began) < moment ? null : Sample(began, moment);
    }

    public StopSample? Model(SolveOptions options)
    {
        long began = Begin();
        SolveResult result = driver.Solve(formula, options, bench.Cancellation);
        StopSample? sample = result.Model is null || driver.ModelTime == 0
            ? null
            : Sample(began, Stopwatch.GetElapsedTime(began, driver.ModelTime));
        bool[]? values = result.Model?.Select(literal => literal > 0).ToArray();
        if (values is null ? result.Verdict != Verdict.Unknown : formula.Clauses.FindFalsified(values) >= 0)
            bench.Judge.Fault($"the {driver.Name} gave a wrong answer for a planted formula, with seed {options.Seed}");
        return sample;
    }

    private long Begin()
    {
        bench.Cancellation.ThrowIfCancellationRequested();
        GC.Collect();
        return Stopwatch.GetTimestamp();
    }

    private static StopSample Sample(long began, TimeSpan moment)
    {
        TimeSpan latency = Stopwatch.GetElapsedTime(began) - moment;
        TimeSpan used = Environment.CpuUsage.TotalTime;
        Thread.Sleep(Pause);
        return new StopSample(moment, latency, Environment.CpuUsage.TotalTime - used);
    }
}
