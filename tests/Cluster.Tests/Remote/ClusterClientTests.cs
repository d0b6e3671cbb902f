using System.Net;
using System.Text;
using SatCluster.Cluster.Tests.Serving;
using SatCluster.Remote;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Proofs.Checking;

namespace SatCluster.Cluster.Tests.Remote;

[Collection(SharedSilo.Name)]
public sealed class ClusterClientTests(SharedSilo shared)
{
    private readonly TestSilo _silo = shared.Silo;

    [Fact]
    public void The_library_depends_on_the_base_library_alone() => Assert.All(
        typeof(ClusterClient).Assembly.GetReferencedAssemblies(),
        assembly => Assert.StartsWith("System.", assembly.Name));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_batch_of_random_formulas_agrees_with_trying_every_assignment(bool asOrleansClient)
    {
        const int Variables = 6;
        using ClusterClient cluster = TestSilo.Connect(asOrleansClient ? _silo.GatewayUrl : _silo.Url);
        var random = new Random(1);
        int Literal() => random.Next(1, Variables + 1) * ((random.Next(2) * 2) - 1);
        Dictionary<string, int[][]> formulas = Enumerable.Range(0, 300).ToDictionary(
            index => $"\"{index}\" ü\n.cnf",
            _ => Enumerable.Range(0, 22).Select(_ => (int[])[Literal(), Literal(), Literal()]).ToArray());

        BatchInfo batch = await cluster.CreateBatchAsync("random");
        await cluster.AddToBatchAsync(
            batch.Id,
            formulas.Select(formula => FormulaSource.FromClauses(formula.Key, formula.Value)),
            new JobOptions { Assumptions = [-1] });
        List<JobRow> rows = await cluster.WaitForBatchAsync(batch.Id, models: true).ToListAsync();

        Assert.Equal(formulas.Keys.Order(), rows.Select(row => row.File).Order());
        foreach (JobRow row in rows)
        {
            int[][] clauses = [.. formulas[row.File], [-1]];
            bool hasModel = Enumerable.Range(0, 1 << Variables).Any(bits => clauses.All(
                clause => clause.Any(literal => ((bits >> (Math.Abs(literal) - 1)) & 1) == (literal > 0 ? 1 : 0))));
            Assert.Equal(hasModel ? JobState.Sat : JobState.Unsat, row.Status);
            Assert.True(!hasModel || clauses.All(clause => clause.Intersect(row.Model!).Any()));
        }

        StateCounts counts = (await cluster.GetBatchAsync(batch.Id)).Jobs;
        Assert.Equal(300, counts.Sat + counts.Unsat);
        Assert.InRange(counts.Sat, 30, 270);
    }

    [Fact]
    public async Task A_lost_acknowledgement_is_made_good_on_another_silo_with_no_second_job()
    {
        using ClusterClient direct = TestSilo.Connect(_silo.Url);
        using var relay = new FaultyRelay(_silo.Url, answerBytes: 0);
        string name = Guid.NewGuid().ToString(), batch = (await direct.CreateBatchAsync("lossy")).Id;
        FormulaSource formula = FormulaSource.FromClauses(name, [[1]]);
        using ClusterClient one = TestSilo.Connect($"{relay.Url},{_silo.Url}");
        using ClusterClient many = TestSilo.Connect($"{relay.Url},{_silo.GatewayUrl}");

        await one.SubmitAsync(formula);
        await many.AddToBatchAsync(batch, [formula, formula]);

        Assert.InRange(relay.Breaks, 2, int.MaxValue);
        Assert.Equal(
            [null, batch, batch],
            await direct.ListJobsAsync().Where(job => job.File == name).Select(job => job.Batch).ToListAsync());
    }

    [Fact]
    public async Task A_proof_that_breaks_off_is_completed_from_another_silo()
    {
        string path = Samples.Example("pigeons.cnf");
        using ClusterClient direct = TestSilo.Connect(_silo.Url);
        Receipt job = await direct.SubmitAsync(FormulaSource.FromFile(path), new JobOptions { Proof = true });
        await direct.WaitAsync(job.Id);
        using var relay = new FaultyRelay(_silo.Url, answerBytes: 1000);
        using ClusterClient lossy = TestSilo.Connect($"{relay.Url},{_silo.Url}");
        using MemoryStream whole = new(), pieced = new();

        await direct.DownloadProofAsync(job.Id, whole);
        await lossy.DownloadProofAsync(job.Id, pieced);

        Assert.Equal(1, relay.Breaks);
        Assert.Equal(whole.ToArray(), pieced.ToArray());
        pieced.Position = 0;
        Assert.True(ProofChecker.Check(Formula.Read(path), pieced, [], CancellationToken.None).Holds);
    }

    [Fact]
    public async Task A_refusal_is_not_retried_and_keeps_its_line()
    {
        int retries = 0;
        using ClusterClient cluster = TestSilo.Connect(
            _silo.Url, new ClientOptions { Token = null, Retrying = _ => retries++ });
        FormulaSource broken = FormulaSource.FromBytes("b.cnf", Encoding.ASCII.GetBytes(Samples.Broken));

        ClusterException refusal = await Assert.ThrowsAsync<ClusterException>(() => cluster.SubmitAsync(broken));

        Assert.Equal((HttpStatusCode.BadRequest, 2, 0), (refusal.StatusCode, refusal.Line, retries));
    }

    [Fact]
    public async Task A_full_queue_answers_429_and_a_client_waits_for_room()
    {
        await using TestSilo full = await TestSilo.StartAsync(
            settings => settings with { Silo = settings.Silo with { Workers = 0, QueueLimit = 1 } });
        var refused = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using ClusterClient cluster = TestSilo.Connect(
            full.Url,
            new ClientOptions { Token = null, Patience = TimeSpan.Zero, Retrying = _ => refused.TrySetResult() });
        Receipt first = await cluster.SubmitAsync(FormulaSource.FromClauses("first", [[1]]));

        Reply reply = await full.PostAsync("/api/v1/jobs", Samples.Sat);
        reply.AssertProblem(HttpStatusCode.TooManyRequests, "the queue is full");
        Assert.NotNull(reply.Headers.RetryAfter?.Delta);

        Task<Receipt> second = cluster.SubmitAsync(FormulaSource.FromClauses("second", [[1]]));
        await refused.Task;
        await cluster.CancelJobAsync(first.Id);
        Assert.Equal("second", (await cluster.GetJobAsync((await second).Id)).File);
    }
}
