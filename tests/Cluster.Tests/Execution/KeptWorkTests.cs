using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Silo.Hosting;
using SatCluster.Solver.Enumeration;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Proofs.Checking;
using SatCluster.Support;
using static SatCluster.Cluster.Tests.Execution.TestCluster;

namespace SatCluster.Cluster.Tests.Execution;

/// <summary>Jobs that are stopped midway, and go on.</summary>
public sealed class KeptWorkTests
{
    private static readonly TimeSpan Slow = TimeSpan.FromMilliseconds(30);
    private static readonly TimeSpan Short = TimeSpan.FromSeconds(0.1);
    private static readonly Resume ToTheEnd = new() { Timeout = Timeout.InfiniteTimeSpan };

    // Some seconds of work, so far more than five short runs can do.
    private static readonly Formula Refutable = new(StructuredClauses.KSat(new Random(3), 330, 1600));
    private static readonly SolveOptions Splitting = new() { Workers = 8, Strategy = Strategy.Cubes };

    [Fact]
    public async Task A_split_job_that_times_out_five_times_does_no_cube_twice_and_its_proof_checks()
    {
        await using TestCluster cluster = await StartAsync(workers: 1);
        IGatewayGrain gateway = cluster.Gateway;
        JobSpec spec = Spec(Splitting with { Timeout = Short }) with { Proof = true, LogsCubes = true };
        string id = await gateway.SubmitAsync(Refutable, spec);

        JobView job = await UntilClosingAsync(cluster, id);
        for (int stop = 1; stop < 5; stop++)
        {
            JobProgress before = job.Progress;
            await gateway.ResumeJob(id, new Resume());
            job = await cluster.EndOfAsync(id);
            Assert.Equal(StopCause.Timeout, job.Result!.StopCause);
            Assert.True(job.Progress.Closed >= before.Closed && job.Progress.Cubes >= before.Cubes);
            Assert.True(job.Progress.Seconds >= before.Seconds + (0.99 * Short.TotalSeconds));
        }

        Assert.Null((await gateway.ResumeJob(id, ToTheEnd)).Spec.Options.Timeout);
        await cluster.AssertProvenAsync(id, Refutable);

        string[] refuted = [.. (await CubeLogAsync(gateway, id))
            .Where(cube => cube.Result == CubeResult.Unsat).Select(cube => string.Join(' ', cube.Literals))];
        Assert.InRange(refuted.Distinct().Count(), Math.Max(job.Progress.Cubes, 0.95 * refuted.Length), refuted.Length);
        Assert.Equal(Refusal.Conflict, await RefusalOf(gateway.ResumeJob(id, ToTheEnd)));
    }

    [Fact]
    public async Task A_rerun_goes_on_from_the_timeout_and_becomes_the_files_latest_result()
    {
        await using TestCluster cluster = await StartAsync(workers: 1);
        IGatewayGrain gateway = cluster.Gateway;
        string batch = (await gateway.CreateBatch("first", null)).Id;
        JobSpec spec = Spec(Splitting with { Timeout = Short }) with { Proof = true, Batch = batch };
        JobView stopped = await UntilClosingAsync(cluster, await gateway.SubmitAsync(Refutable, spec));
        string easy =
            await gateway.SubmitAsync(new FormulaBuilder().AddClause(1).Build(), Spec() with { Batch = batch });
        await cluster.EndOfAsync(easy);

        BatchView rerun =
            await gateway.RerunAsync(batch, new Rerun("again", "key") { Timeout = TimeSpan.FromHours(1) });
        JobView[] latest = (await gateway.ListJobs(new JobFilter(batch) { Latest = true }, 0, 9)).Items;

        Assert.Equal([(batch, null), (rerun.Id, stopped.Id)], latest.Select(job => (job.Spec.Batch, job.RerunOf)));
        Assert.Equal((batch, rerun.Id), (rerun.RerunOf, Assert.Single((await gateway.GetBatch(batch)).Reruns)));
        await cluster.AssertProvenAsync(latest[1].Id, Refutable);
        JobDetail detail = await gateway.GetJobDetail(latest[1].Id);
        Assert.Single(detail.Story.Phases, phase => phase.Name == "purl");
        Assert.True(detail.Story.Phases.Count(phase => phase.Name == "search") > 1);
        Assert.True(detail.Job.Progress.Ticks > stopped.Progress.Ticks);
    }

    [Fact]
    public async Task A_paused_job_on_two_silos_gives_its_open_cubes_and_goes_on()
    {
        await using TestCluster cluster = await StartAsync(workers: 1);
        TestSilo[] silos = [cluster.First, await cluster.AddAsync(workers: 1)];
        Array.ForEach(silos, silo => silo.ExchangeDelay = Slow);
        IGatewayGrain gateway = cluster.Gateway;
        var small = new Formula(StructuredClauses.KSat(new Random(3), 150, 740));
        JobSpec spec = Spec(Splitting with { ForceSplits = true }) with { Proof = true, LogsCubes = true };
        string id = await gateway.SubmitAsync(small, spec);
        JobView running = await cluster.UntilAsync(id, job => job is { Workers: 2, Progress.Cubes: > 0 });

        await gateway.PauseJob(id);
        JobView paused = await cluster.UntilAsync(id, job => job.Status == JobStatus.Paused);
        await cluster.UntilIdleAsync();
        (Formula formula, int[][] open) = await gateway.GetOpenCubesAsync(id);

        Assert.Equal(("paused by admin", null), (paused.PauseReason, paused.Ended));
        Assert.True(paused.Progress.Cubes >= running.Progress.Cubes && paused.StoredBytes > 0);
        Assert.True(open.Length > 1);
        Assert.Equal(small.ClauseCount, formula.ClauseCount);
        Array.ForEach(silos, silo => silo.ExchangeDelay = TimeSpan.Zero);
        await gateway.ResumeJob(id, new Resume());
        await cluster.AssertProvenAsync(id, small);
        Assert.Contains(await CubeLogAsync(gateway, id), cube => cube.Worker > 0);
        Assert.Empty((await gateway.GetOpenCubesAsync(id)).Cubes);
    }

    [Fact]
    public async Task A_listing_that_times_out_repeats_no_model_when_it_goes_on()
    {
        var formula = new Formula(StructuredClauses.Planted(new Random(3), 18, 30));
        await using TestCluster cluster = await StartAsync(workers: 2);
        cluster.First.ExchangeDelay = Slow;
        string id = await cluster.Gateway.SubmitAsync(
            formula, Spec(new SolveOptions { Kind = JobKind.List, Workers = 2, CubeTicks = 500, Timeout = Short }));
        await UntilStoppedAsync(cluster, id, job => job.Progress.Ticks > 5000);

        cluster.First.ExchangeDelay = TimeSpan.Zero;
        await cluster.Gateway.ResumeJob(id, ToTheEnd);
        await cluster.EndOfAsync(id);
        List<string> listed = [];
        for (long? next = 0; next is { } after;)
        {
            (byte[][] pieces, next) = await cluster.Gateway.ReadOutput(id, after);
            listed.AddRange(pieces.SelectMany(piece => ListedModels.Unpack(piece).Digits()));
        }

        int models = BruteForce.Models(formula.Clauses).Count();
        Assert.Equal((models, models), (listed.Count, listed.Distinct().Count()));
    }

    [Fact]
    public async Task A_cancelled_job_keeps_its_last_figures()
    {
        await using TestCluster cluster = await StartAsync(workers: 1);
        string id =
            await cluster.Gateway.SubmitAsync(Endless, Spec(new SolveOptions { Strategy = Strategy.Portfolio }));
        JobProgress seen = (await cluster.UntilAsync(id, job => job.Progress.Statistics.Conflicts > 0)).Progress;

        SolveResult result = (await cluster.Gateway.CancelJob(id)).Result!;

        Assert.True(result.Statistics.Conflicts >= seen.Statistics.Conflicts && result.Ticks >= seen.Ticks);
    }

    [Fact]
    public async Task A_data_folder_keeps_a_local_jobs_work_through_a_timeout_and_a_cancel_until_its_answer()
    {
        using var folder = new Scratch();
        var options = new SolveOptions { Workers = 1, Strategy = Strategy.Cubes, ProofPath = folder["proof"] };
        var local = new LocalJob { DataFolder = folder.Root, Key = "ab" };
        await using var silo = new EmbeddedSilo(workers: 1);

        SolveResult first;
        int milliseconds = 25;
        do
            first = await SolveAsync(options with { Timeout = TimeSpan.FromMilliseconds(milliseconds *= 2) }, default);
        while (first.Cubes == 0);

        using var stop = new CancellationTokenSource();
        local = local with { Progress = new Progress<SolveProgress>(_ => stop.Cancel()) };
        SolveResult second = await SolveAsync(options with { CubeLog = _ => Thread.Sleep(5) }, stop.Token);
        Assert.Single(Directory.GetDirectories(folder["work"]));
        int closed = 0;
        local = local with { Progress = null };
        SolveResult last = await SolveAsync(
            options with { CubeLog = cube => closed += cube.Result == CubeResult.Unsat ? 1 : 0 }, default);

        Assert.Equal((StopCause.Timeout, StopCause.Cancelled), (first.StopCause, second.StopCause));
        Assert.True(first.Ticks < second.Ticks && second.Ticks < last.Ticks && first.Cubes <= second.Cubes);
        Assert.Equal(last.Cubes - second.Cubes, closed);
        Assert.Empty(Directory.GetDirectories(folder["work"]));
        using FileStream proof = File.OpenRead(folder["proof"]);
        Assert.True(ProofChecker.Check(Refutable, proof, [], default).Holds);

        Task<SolveResult> SolveAsync(SolveOptions asked, CancellationToken cancellation) =>
            silo.Queue.SolveAsync("job", Refutable, asked, cancellation, local);
    }

    private static Task<JobView> UntilClosingAsync(TestCluster cluster, string id) =>
        UntilStoppedAsync(cluster, id, job => job.Progress.Cubes > 0);

    /// <summary>On a busy machine the first runs may time out before their search.</summary>
    private static async Task<JobView> UntilStoppedAsync(TestCluster cluster, string id, Func<JobView, bool> holds)
    {
        JobView job = await UntilAsync(
            async () =>
            {
                await cluster.Gateway.ResumeJob(id, new Resume());
                return await cluster.EndOfAsync(id);
            },
            holds);
        Assert.Equal(JobStatus.Unknown, job.Status);
        return job;
    }

    private static async Task<List<CubeRecord>> CubeLogAsync(IGatewayGrain gateway, string id)
    {
        List<CubeRecord> log = [];
        for (long? next = 0; next is { } after;)
        {
            (CubeRecord[] cubes, next) = await gateway.ReadCubeLog(id, after);
            log.AddRange(cubes);
        }

        return log;
    }
}
