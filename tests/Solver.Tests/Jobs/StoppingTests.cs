using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Support;

namespace SatCluster.Solver.Tests.Jobs;

public sealed class StoppingTests
{
    private static readonly Formula Endless = new(StructuredClauses.KSat(new Random(1), 1000, 5000));

    [Theory]
    [InlineData(Strategy.Auto, 1, 0)]
    [InlineData(Strategy.Auto, 3, 20)]
    [InlineData(Strategy.Auto, 3, 250)]
    [InlineData(Strategy.Cubes, 3, 150)]
    [InlineData(Strategy.Portfolio, 2, 150)]
    public void A_timeout_ends_the_job_as_unknown(Strategy strategy, int workers, int milliseconds)
    {
        var timeout = TimeSpan.FromMilliseconds(milliseconds);

        SolveResult result =
            SatSolver.Solve(Endless, new() { Strategy = strategy, Workers = workers, Timeout = timeout });

        Assert.Equal((Verdict.Unknown, StopCause.Timeout), (result.Verdict, result.StopCause));
        Assert.Contains("time limit", result.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void A_timeout_beyond_the_range_of_timers_is_valid()
    {
        var options = new SolveOptions { Timeout = TimeSpan.MaxValue, Strategy = Strategy.Cubes, Preprocess = false };

        Assert.Equal(Verdict.Unsatisfiable, SatSolver.Solve(new Formula(RandomClauses.Pigeonhole(3)), options).Verdict);
    }

    [Fact]
    public void Progress_is_reported_and_a_cancel_is_told_from_a_timeout()
    {
        using var cancellation = new CancellationTokenSource();
        var progress = new CancelOnceSearching(cancellation);
        var options = new SolveOptions { Workers = 2, Timeout = TimeSpan.FromHours(1) };

        SolveResult result = SatSolver.Solve(Endless, options, progress, cancellation.Token);

        Assert.Equal((Verdict.Unknown, StopCause.Cancelled), (result.Verdict, result.StopCause));
        Assert.InRange(progress.Last!.Ticks, 1, result.Ticks);
    }

    [Fact]
    public void A_token_that_is_already_cancelled_starts_no_work()
    {
        SolveResult result = SatSolver.Solve(Endless, null, new CancellationToken(canceled: true));

        Assert.Equal((StopCause.Cancelled, 0), (result.StopCause, result.Ticks));
    }

    [Theory]
    [InlineData(Strategy.Auto, true)]
    [InlineData(Strategy.Cubes, false)]
    public void A_memory_overrun_ends_the_job_as_unknown(Strategy strategy, bool preprocess)
    {
        SolveOptions options =
            new() { Strategy = strategy, Preprocess = preprocess, Workers = 3, MemoryLimit = 20_000 };

        SolveResult result = SatSolver.Solve(Endless, options);

        Assert.Equal((Verdict.Unknown, StopCause.MemoryLimit), (result.Verdict, result.StopCause));
        Assert.Contains("memory limit", result.Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Strategy.Cubes)]
    [InlineData(Strategy.Portfolio)]
    public void Memory_for_one_worker_is_enough_however_many_start(Strategy strategy)
    {
        var job = new CrampedJob(strategy);

        Assert.Equal(Verdict.Unsatisfiable, SatSolver.Solve(job.Formula, job.Options).Verdict);
    }

    private sealed class CancelOnceSearching(CancellationTokenSource cancellation) : IProgress<SolveProgress>
    {
        public SolveProgress? Last { get; private set; }

        public void Report(SolveProgress value)
        {
            Last = value;
            if (value is { Phase: SolvePhase.Searching, Statistics.Conflicts: > 0 })
                cancellation.Cancel();
        }
    }
}
