using SatCluster.Silo.Hosting;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Support;

namespace SatCluster.Cluster.Tests.Hosting;

public sealed class EmbeddedSiloTests
{
    private static readonly Formula Endless = new(StructuredClauses.KSat(new Random(1), 1000, 5000));
    private static readonly Formula Easy = new(RandomClauses.Pigeonhole(3));

    [Fact]
    public async Task Two_silos_run_side_by_side()
    {
        await using var first = new EmbeddedSilo(1);
        await using var second = new EmbeddedSilo(1);

        SolveResult[] results = await Task.WhenAll(first.SolveAsync(Easy, new()), second.SolveAsync(Easy, new()));

        Assert.All(results, result => Assert.Equal(Verdict.Unsatisfiable, result.Verdict));
    }

    [Fact]
    public async Task A_queued_job_can_be_cancelled_and_its_wait_does_not_count_as_its_time()
    {
        await using var silo = new EmbeddedSilo(1);
        using CancellationTokenSource hogging = new(), queueing = new();
        var limit = TimeSpan.FromSeconds(1);
        Task<SolveResult> hog = silo.SolveAsync(Endless, new(), hogging.Token);
        await Task.Delay(300);
        Task<SolveResult> patient = silo.SolveAsync(Easy, new() { Timeout = limit });
        Task<SolveResult> impatient = silo.SolveAsync(Endless, new(), queueing.Token);

        await Task.Delay(limit * 1.2);
        await queueing.CancelAsync();
        Assert.Equal(StopCause.Cancelled, (await impatient).StopCause);
        await hogging.CancelAsync();

        Assert.Equal(StopCause.Cancelled, (await hog).StopCause);
        Assert.Equal(Verdict.Unsatisfiable, (await patient).Verdict);
    }

    [Fact]
    public async Task A_job_that_is_cancelled_once_its_proof_is_written_keeps_its_answer()
    {
        using var folder = new Scratch();
        await using var silo = new EmbeddedSilo(1);
        for (int round = 0; round < 30; round++)
        {
            string proof = folder[$"{round}.lrat"];
            using var stop = new CancellationTokenSource();
            Task<SolveResult> job = silo.SolveAsync(Easy, new() { ProofPath = proof }, stop.Token);
            while (!File.Exists(proof) && !job.IsCompleted)
                Thread.Yield();
            await stop.CancelAsync();

            Assert.Equal(Verdict.Unsatisfiable, (await job).Verdict);
        }
    }

    [Fact]
    public async Task A_job_gives_up_its_further_workers_to_new_jobs_and_disposal_cancels_it()
    {
        var silo = new EmbeddedSilo(2);
        Task<SolveResult> hog = silo.SolveAsync(Endless, new() { Workers = 2, Strategy = Strategy.Cubes });

        for (int round = 0; round < 5; round++)
        {
            await Task.Delay(100);
            Assert.Equal(Verdict.Unsatisfiable, (await silo.SolveAsync(Easy, new())).Verdict);
        }

        await silo.DisposeAsync();
        Assert.Equal(StopCause.Cancelled, (await hog).StopCause);
        await Assert.ThrowsAsync<ObjectDisposedException>(() => silo.SolveAsync(Easy, new()));
    }
}
