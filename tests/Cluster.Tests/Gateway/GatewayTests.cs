using SatCluster.Cluster.Tests.Execution;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Silo.Hosting;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using static SatCluster.Cluster.Tests.Execution.TestCluster;

namespace SatCluster.Cluster.Tests.Gateway;

public sealed class GatewayTests
{
    private static readonly Formula Unit = new FormulaBuilder(3).AddClause(2).AddClause(-1).AddClause(-3).Build();

    [Fact]
    public async Task A_batch_of_tiny_jobs_ends_with_one_right_result_each()
    {
        await using TestCluster cluster = await StartAsync(workers: 1);
        await cluster.AddAsync(workers: 1);
        IGatewayGrain gateway = cluster.Gateway;
        BatchView batch = await gateway.CreateBatch("tiny", idempotencyKey: null);
        Submission[] jobs = await Task.WhenAll(Enumerable.Range(1, 600).Select(number => gateway.PrepareAsync(
            new FormulaBuilder().AddClause(number).AddClause(number % 2 == 0 ? -number : number).Build(),
            Spec() with { Batch = batch.Id, Name = $"{number}" })));

        HashSet<string> open = [.. await gateway.Submit(jobs)];
        while (open.Count > 0)
        {
            JobView[] ended = await gateway.Wait([.. open], TimeSpan.FromSeconds(10));
            Assert.NotEmpty(ended);
            open.ExceptWith(ended.Select(job => job.Id));
        }

        Page<JobView> page = await gateway.ListJobs(new JobFilter(batch.Id, JobStatus.Unsat), after: 0, limit: 2);
        Assert.Equal(["2", "4"], page.Items.Select(job => job.Spec.Name));
        Assert.Equal(new JobCounts { Sat = 300, Unsat = 300 }, (await gateway.GetBatch(batch.Id)).Jobs);
    }

    [Fact]
    public async Task A_formula_and_a_model_of_several_chunks_arrive_whole()
    {
        const int Variables = 1_100_000;
        await using TestCluster cluster = await StartAsync(workers: 1);
        var builder = new FormulaBuilder();
        for (int variable = 1; variable <= Variables; variable++)
            builder.AddClause(variable);

        JobView job = await cluster.EndOfAsync(await cluster.Gateway.SubmitAsync(builder.Build(), Spec()));

        Assert.True(job.ModelChunks > 1);
        Assert.Equal(Variables, (await cluster.Gateway.GetModelAsync(job)).Count(literal => literal > 0));
    }

    [Fact]
    public async Task Repeats_find_the_first_job_and_what_is_wrong_is_refused_by_kind()
    {
        await using TestCluster cluster = await StartAsync(workers: 0, new SiloSettings { QueueLimit = 1 });
        IGatewayGrain gateway = cluster.Gateway;
        JobSpec keyed = Spec() with { IdempotencyKey = "key" };
        JobSpec inNoBatch = Spec() with { Batch = new string('a', 32) };
        Submission whole = await gateway.PrepareAsync(Unit, Spec());

        Assert.Equal(Refusal.NotFound, await RefusalOf(gateway.SubmitAsync(Unit, inNoBatch)));
        string id = await gateway.SubmitAsync(Unit, keyed);

        Assert.Equal(id, await gateway.SubmitAsync(Unit, keyed));
        Assert.Equal(Refusal.Conflict, await RefusalOf(gateway.SubmitAsync(Endless, keyed)));
        Assert.Equal(Refusal.Conflict, await RefusalOf(gateway.SubmitAsync(Unit, keyed with { Proof = true })));
        Assert.Equal(Refusal.QueueFull, await RefusalOf(gateway.SubmitAsync(Unit, Spec())));
        Assert.Equal(Refusal.Invalid, await RefusalOf(gateway.SubmitAsync(Unit, Spec(new() { ProofPath = "proof" }))));
        Assert.Equal(Refusal.Invalid, await RefusalOf(gateway.SubmitAsync(Unit, Spec(new() { Workers = 0 }))));
        Assert.Equal(Refusal.Invalid, await RefusalOf(gateway.Submit([whole with { Content = [8, 0, 0] }])));
        Assert.Equal(Refusal.NotFound, await RefusalOf(gateway.GetJob("no such job")));
        Assert.Equal(Refusal.NotFound, await RefusalOf(gateway.Wait([id, new('0', 32)], TimeSpan.Zero)));
        Assert.Equal(Refusal.NotFound, await RefusalOf(gateway.ReadModel(id, 0)));
        Assert.Equal(7, (await gateway.PrioritizeJob(id, 7)).Spec.Priority);
        Assert.Equal(StopCause.Cancelled, (await gateway.CancelJob(id)).Result!.StopCause);
    }

    [Fact]
    public async Task An_unreadable_input_ends_as_its_error_and_is_forgotten_after_the_retention()
    {
        await using TestCluster cluster =
            await StartAsync(workers: 1, new SiloSettings { Retention = TimeSpan.FromSeconds(2) });

        string id = await cluster.Gateway.SubmitAsync(Unit, Spec() with { Error = "line 2: a stray word" });
        JobView job = await cluster.EndOfAsync(id);

        Assert.Equal((JobStatus.Error, "line 2: a stray word"), (job.Status, job.Error));
        await UntilAsync(cluster.Gateway.GetCluster, view => view.Jobs.Total == 0);
    }
}
