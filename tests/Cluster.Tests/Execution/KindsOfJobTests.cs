using System.Globalization;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Grains.Storage;
using SatCluster.Solver.Enumeration;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Support;
using static SatCluster.Cluster.Tests.Execution.TestCluster;

namespace SatCluster.Cluster.Tests.Execution;

/// <summary>Counts and listings are jobs like any other.</summary>
public sealed class KindsOfJobTests
{
    private static readonly TimeSpan Slow = TimeSpan.FromMilliseconds(100);
    private static readonly Formula Sample = new(StructuredClauses.Planted(new Random(3), 18, 30));

    [Fact]
    public async Task Seeded_counts_and_listings_across_two_silos_equal_brute_force()
    {
        await using TestCluster cluster = await StartAsync(workers: 2);
        await cluster.AddAsync(workers: 2);

        await Parallel.ForAsync(0, 40, new ParallelOptions { MaxDegreeOfParallelism = 2 }, async (seed, token) =>
        {
            var formula = new Formula(StructuredClauses.KSat(new Random(seed), 12, 25 + seed));
            JobKind kind = seed % 2 == 0 ? JobKind.Count : JobKind.List;
            await AssertRightAsync(cluster, await cluster.Gateway.SubmitAsync(formula, SpecOf(kind), token), formula);
        });
    }

    [Theory]
    [InlineData(nameof(JobKind.Count))]
    [InlineData(nameof(JobKind.List))]
    public async Task No_model_is_lost_or_repeated_when_every_silo_that_works_on_it_crashes(string kind)
    {
        await using TestCluster cluster = await StartAsync(workers: 0);
        TestSilo[] silos = [await cluster.AddAsync(workers: 1), await cluster.AddAsync(workers: 1)];
        Array.ForEach(silos, silo => silo.ExchangeDelay = Slow);
        string id = await cluster.Gateway.SubmitAsync(Sample, SpecOf(Enum.Parse<JobKind>(kind)));
        await cluster.UntilAsync(id, job => job.Workers == 2);
        StoredJob before = await cluster.UntilStoredAsync(id, job => job.Progress.Seconds > 3);

        Array.ForEach(silos, silo => silo.CutOff());
        foreach (TestSilo silo in silos)
            await silo.CrashAsync();
        await cluster.AddAsync(workers: 2);

        await AssertRightAsync(cluster, id, Sample);
        JobDetail detail = await cluster.Gateway.GetJobDetail(id);
        Assert.True(detail.Job.Progress.Seconds > before.Progress.Seconds);
        Assert.Equal(["search", "load", "search"], detail.Story.Phases[^3..].Select(phase => phase.Name));
    }

    private static JobSpec SpecOf(JobKind kind) => Spec(new SolveOptions { Kind = kind, Workers = 4, CubeTicks = 64 });

    private static async Task AssertRightAsync(TestCluster cluster, string id, Formula formula)
    {
        JobView job = await cluster.EndOfAsync(id);
        string[] expected =
            [.. BruteForce.Models(formula.Clauses).Select(model => string.Concat(model.Select(Convert.ToInt32)))];
        Assert.Equal(expected.Length.ToString(CultureInfo.InvariantCulture), job.Result?.Count ?? job.Error);
        Assert.Equal(expected is [] ? JobStatus.Unsat : JobStatus.Sat, job.Status);
        if (job.Spec.Options.Kind != JobKind.List)
            return;

        List<string> listed = [];
        for (long? next = 0; next is { } after;)
        {
            (byte[][] pieces, next) = await cluster.Gateway.ReadOutput(id, after);
            listed.AddRange(pieces.SelectMany(piece => ListedModels.Unpack(piece).Digits()));
        }

        Assert.Equal(expected.Order(StringComparer.Ordinal), listed.Order(StringComparer.Ordinal));
    }
}
